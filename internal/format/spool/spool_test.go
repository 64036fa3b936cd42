package spool

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestRecordsComeBackFromMemoryAndFromTheFile(t *testing.T) {
	var s Spool
	defer s.Close()
	const count = 3000
	text := func(i int) string { return strings.Repeat("x", i%2*i) }
	for i := range count {
		Put(&s, Numbers{int64(i), -1, 1 << 60}, text(i), "")
	}
	testkit.Equal(t, "that there is a file", s.file != nil, true)
	for range 2 {
		records, read := s.Records(), 0
		for ; records.Next(); read++ {
			testkit.Equal(t, "the numbers", records.Numbers, Numbers{int64(read), -1, 1 << 60})
			testkit.Equal(t, "the text", string(records.Text), text(read))
		}
		testkit.Must(t, records.Err())
		testkit.Equal(t, "the number of records", read, count)
	}
}

func TestOnlyALargeSpoolNeedsATemporaryFolder(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	for _, variable := range []string{"TMPDIR", "TMP"} {
		t.Setenv(variable, missing)
	}
	var s Spool
	testkit.Write(t, &s, "Tea")
	if _, err := s.Write(make([]byte, inMemory)); err == nil || !strings.Contains(err.Error(), "set TMPDIR") {
		t.Errorf("the error is %v", err)
	}
	testkit.Equal(t, "that records can be read", s.Records().Next(), false)
}
