package tune

import (
	"encoding/json"
	"fmt"
	"io"

	"qwoac/internal/textfile"
)

// fileHeader begins every file of this package.
type fileHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// fileKind is a format, with the words that errors use for it.
type fileKind struct{ format, one, many, writer string }

// read returns the text of a file of this kind, and its version.
func (k fileKind) read(r io.Reader, name string) (text string, version int, err error) {
	if text, err = textfile.Read(r, name); err != nil {
		return "", 0, err
	}
	var header fileHeader
	if err := textfile.UnmarshalJSON(name, text, &header); err != nil {
		return "", 0, fmt.Errorf("%w; %s are written by `%s`", err, k.many, k.writer)
	}
	if header.Format != k.format {
		return "", 0, fmt.Errorf("%s: not %s: it lacks \"format\": %q, which `%s` writes", name, k.one, k.format, k.writer)
	}
	return text, header.Version, nil
}

func writeJSON(w io.Writer, file any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(file)
}
