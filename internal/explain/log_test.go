package explain

import (
	"testing"

	"github.com/vfdemu/vfdemu/device"
)

func TestTypedTextIsAnEntryOfItsOwn(t *testing.T) {
	log := NewLog(8)
	d, err := device.New(device.Config{Observer: log.Observe})
	if err != nil {
		t.Fatal(err)
	}
	log.Device = d
	for _, log.Typed = range []bool{false, true, false} {
		_, _ = d.Write([]byte("ab"))
	}
	for i, want := range []string{"text", "text (typed)", "text"} {
		record := log.Entry(int64(i)).Record(false)
		if record.Meaning != want || record.Typed != (i == 1) || record.Bytes != "6162" {
			t.Errorf("entry %d is %+v, want %q", i, record, want)
		}
	}
}
