package shots

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// array is a NumPy array of single bytes whose last two axes are shots and columns.
type array struct {
	data    []byte // row by row
	columns int
	sets    int // the product of the other axes
}

var npyHeader = regexp.MustCompile(`\{'descr': '([^']*)', 'fortran_order': (True|False), 'shape': \(([\d, ]*)\),? ?\} *\n`)

// decodeArray reads an array as IBM's RuntimeEncoder stores it: a .npy file, compressed with zlib,
// in base64.
func decodeArray(value any, elementType string) (array, error) {
	tagged, _ := value.(object)
	text, _ := tagged["__value__"].(string)
	damaged := errors.New("the encoded array is damaged")
	unpacker, err := zlib.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text)))
	if err != nil {
		return array{}, damaged
	}
	file, err := io.ReadAll(io.LimitReader(unpacker, textfile.MaxSize+1))
	if len(file) > textfile.MaxSize {
		return array{}, fmt.Errorf("the encoded array is larger than the limit of %d MiB", textfile.MaxSize>>20)
	}
	head := file[:min(len(file), 1024)]
	header := npyHeader.FindSubmatch(head)
	if err != nil || header == nil || !bytes.HasPrefix(file, []byte("\x93NUMPY")) {
		return array{}, damaged
	}
	if string(header[1]) != elementType {
		return array{}, fmt.Errorf("the encoded array holds numbers of type %s, not shots", textfile.Quote(string(header[1])))
	}
	data := file[bytes.Index(head, header[0])+len(header[0]):]
	var shape []int
	cells := 1
	for word := range strings.FieldsFuncSeq(string(header[3]), func(r rune) bool { return r == ',' || r == ' ' }) {
		size, err := strconv.Atoi(word)
		if err != nil || size < 1 || size > len(data)/cells {
			return array{}, damaged
		}
		shape, cells = append(shape, size), cells*size
	}
	if len(shape) < 2 || cells != len(data) {
		return array{}, damaged
	}
	shots, columns := shape[len(shape)-2], shape[len(shape)-1]
	if string(header[2]) == "True" { // column by column; the order of the rows does not matter
		data = transpose(data, columns)
	}
	return array{data: data, columns: columns, sets: cells / shots / columns}, nil
}

func transpose(byColumn []byte, columns int) []byte {
	byRow, rows := make([]byte, len(byColumn)), len(byColumn)/columns
	for i, cell := range byColumn {
		byRow[i%rows*columns+i/rows] = cell
	}
	return byRow
}
