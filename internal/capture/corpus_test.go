package capture

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// Each file of the corpus is what a real tool printed for sale.bin. The script
// testdata/make-corpus has the commands.
func TestTheCorpusOfRealTools(t *testing.T) {
	want, err := os.ReadFile("testdata/sale.bin")
	testkit.Must(t, err)
	entries, err := os.ReadDir("testdata/corpus")
	testkit.Must(t, err)
	for _, entry := range entries {
		name := entry.Name()
		text, err := os.ReadFile(filepath.Join("testdata/corpus", name))
		testkit.Must(t, err)
		if got, _, err := read(string(text)); got != string(want) || err != nil {
			t.Errorf("%s is %q, %v", name, got, err)
		}
		if got, err := decode(string(text)); filepath.Ext(name) == ".hex" && (string(got) != string(want) || err != nil) {
			t.Errorf("%s as hex is %q, %v", name, got, err)
		}
		if Advice(name, text) == "" {
			t.Errorf("%s is taken for raw bytes, with no advice", name)
		}
	}
}
