// Package textfile reads text however it was saved, and says where in it a fault lies.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the most bytes that Read takes.
const MaxSize = 128 << 20

// ReadFile is Read on the file at path.
func ReadFile(path string) (string, error) {
	file, err := Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	return Read(file, path)
}

// Open is os.Open with an error that is fit to show.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	return file, nil
}

// Read returns all of r as UTF-8 with "\n" line ends and no byte-order mark. It takes UTF-8, UTF-16
// and UTF-32, and reads anything else as Windows-1252. The name is for errors.
func Read(r io.Reader, name string) (string, error) {
	tooLarge := Errorf(name, 0, "the file is larger than the limit of %d MiB", MaxSize>>20)
	var data bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > MaxSize {
				return "", tooLarge
			}
			data.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := data.ReadFrom(io.LimitReader(r, MaxSize+1)); err != nil {
		return "", cannotRead(name, err)
	}
	if data.Len() > MaxSize {
		return "", tooLarge
	}
	text, err := decode(data.Bytes())
	if err != nil {
		return "", Errorf(name, 0, "%w", err)
	}
	return text, nil
}

func cannotRead(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", Printable(name), err)
}

func decode(data []byte) (string, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return "", errors.New("the file is compressed with gzip: unpack it first")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return "", errors.New("the file is a zip archive or a spreadsheet: unpack it, or save it as CSV")
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", errors.New("the file is an Excel 97 workbook or another Office document: save it as CSV")
	case bytes.HasPrefix(data, []byte("\x93NUMPY")):
		return "", errors.New("the file is a NumPy array: save it as text with numpy.savetxt")
	case bytes.HasPrefix(data, []byte("PAR1\x15")):
		return "", errors.New("the file is a Parquet table: save it as CSV")
	}
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	if saved := detect(data); saved != nil {
		var err error
		if data, err = saved.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	// DOS editors end a file with Ctrl-Z, and some transfers pad it with NUL.
	text := strings.TrimRight(string(data), "\x00\x1a")
	if strings.Contains(text, "\x00") {
		return "", errors.New("the file is not text")
	}
	text = strings.ReplaceAll(text, byteOrderMark, "")
	text = strings.ReplaceAll(text, "\r\r\n", "\n") // CRLF written through a Windows text stream
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n"), nil
}

const byteOrderMark = "\ufeff"

// Decoded returns a stream of any length as UTF-8 with no byte-order mark. It goes by the first
// bytes alone, and so leaves a legacy code page as it is.
func Decoded(source io.Reader) io.Reader {
	buffered := bufio.NewReader(source)
	start, _ := buffered.Peek(4)
	if bytes.HasPrefix(start, []byte(byteOrderMark)) {
		_, _ = buffered.Discard(len(byteOrderMark))
	} else if wide := detectWide(start); wide != nil {
		return wide.NewDecoder().Reader(buffered)
	}
	return buffered
}

// detect returns the encoding of data, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	if wide := detectWide(data); wide != nil || utf8.Valid(data) {
		return wide
	}
	return charmap.Windows1252
}

// detectWide recognises UTF-16 and UTF-32. Without a byte-order mark, UTF-16 shows in the zero half
// of its first character.
func detectWide(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
