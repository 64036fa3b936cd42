package suite

import (
	"bytes"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// junitSuite gathers results for a report in JUnit's XML. Its zero value is empty.
type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`

	elapsed time.Duration
}

type junitCase struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"classname,attr"`
	File    string      `xml:"file,attr"`
	Time    string      `xml:"time,attr"`
	Failure *junitFault `xml:"failure"`
	Error   *junitFault `xml:"error"`
}

type junitFault struct {
	Message string `xml:"message,attr"`
	Detail  string `xml:",chardata"`
}

func seconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', 3, 64) }

func (j *junitSuite) add(r *Result) {
	path := plain.Name(filepath.ToSlash(r.Path))
	c := junitCase{Name: path, Class: "vfdemu", File: path, Time: seconds(r.Elapsed)}
	detail := r.Detail()
	first, _, _ := strings.Cut(detail, "\n")
	if r.Err != nil {
		c.Error = &junitFault{first, detail}
		j.Errors++
	} else if !r.Passed() {
		c.Failure = &junitFault{first, detail}
		j.Failures++
	}
	j.Cases = append(j.Cases, c)
	j.elapsed += r.Elapsed
}

func (j *junitSuite) write(w io.Writer) error {
	j.Name = "vfdemu"
	j.Tests = len(j.Cases)
	j.Time = seconds(j.elapsed)
	text, err := xml.MarshalIndent(struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: *j}, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}

// holdsJUnit reports whether path is a regular file that starts as a JUnit report does.
func holdsJUnit(path string) bool {
	if path == "" || atomicfile.IsStream(path) {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 512))
	return bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("<testsuite"))
}
