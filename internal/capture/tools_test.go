package capture

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// cTill opens a pty as its port, and writes to it from a thread and a child. Other
// children close that descriptor, reuse it, and get commands through a pipe.
const cTill = `
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
int port;
void *open_port(void *unused) { port = open("/dev/ptmx", O_WRONLY); write(port, "\f", 1); return 0; }
void *show_item(void *unused) { write(port, "Tea", 3); return 0; }
void in_thread(void *run(void *)) { pthread_t t; pthread_create(&t, 0, run, 0); pthread_join(t, 0); }
int main(void) {
	int ends[2];
	in_thread(open_port);
	if (!fork()) { close(port); write(open("receipt", O_WRONLY | O_CREAT, 0600), "\033@paid", 6); _exit(0); }
	wait(0);
	in_thread(show_item);
	pipe(ends);
	if (!fork()) { dup2(ends[1], port); write(port, "\033@piped", 7); _exit(0); }
	wait(0);
	system("true");
	if (!vfork()) { dup2(port, 1); execl("/bin/sh", "sh", "-c", "printf ' 2.20'", (char *)0); _exit(1); }
	wait(0);
	write(port, "\r", 1);
}
`

const pythonTill = `
import os, subprocess, threading
port = os.open('/dev/ptmx', os.O_WRONLY)
os.write(port, b'\x0c')
subprocess.run(['cat'], input=b'\x1b@receipt', stdout=subprocess.PIPE)
thread = threading.Thread(target=os.write, args=(port, b'Tea'))
thread.start()
thread.join()
subprocess.run(['printf', ' 2.20'], stdout=port)
os.write(port, b'\r')
`

const nodeTill = `
const fs = require('fs'), {execFileSync} = require('child_process');
fs.open('/dev/ptmx', 'w', (_, port) => fs.write(port, '\x0cTea', () => {
  execFileSync('cat', {input: '\x1b@receipt'});
  execFileSync('printf', [' 2.20'], {stdio: ['ignore', port, 'ignore']});
  fs.writeSync(port, '\r');
}));
`

func TestStraceOfRealPrograms(t *testing.T) {
	needTools(t, "strace")
	if exec.Command("strace", "-o", os.DevNull, "true").Run() != nil {
		t.Skip("strace may not trace here")
	}
	for _, till := range []struct {
		tool, file, code, build, run string
		flags                        []string
	}{
		{"gcc", "till.c", cTill, "gcc -w -pthread -o till till.c", "./till",
			[]string{"-o log", "-yy -tt -o log", "-xx -T -o log", "2>log", "-q 2>log"}},
		{"/usr/bin/python3", "till.py", pythonTill, "true", "/usr/bin/python3 -S till.py", []string{"-o log", "-y 2>log"}},
		{"node", "till.js", nodeTill, "true", "node till.js", []string{"-o log"}},
	} {
		t.Run(till.file, func(t *testing.T) {
			needTools(t, till.tool)
			t.Parallel()
			dir := t.TempDir()
			testkit.Must(t, os.WriteFile(filepath.Join(dir, till.file), []byte(till.code), 0o600))
			shell(t, dir, till.build)
			for _, flags := range till.flags {
				log := shell(t, dir, "strace -f -s 65536 "+flags+" "+till.run+" && cat log")
				if got, _, err := read(log); got != "\fTea 2.20\r" || err != nil {
					t.Errorf("with %s, the log is %q, %v:\n%s", flags, got, err, log)
				}
			}
		})
	}
}

func shell(t *testing.T, dir, command string) string {
	t.Helper()
	sh := exec.Command("sh", "-c", command)
	sh.Dir = dir
	out, err := sh.Output()
	if err != nil {
		t.Fatalf("%s: %v", command, err)
	}
	return string(out)
}

// segment is data that one side of a TCP link sent.
type segment struct {
	fromServer, isLost bool
	data               string
}

// pcapOf returns the packets of one link for each list of segments. Each begins
// with no handshake, as when the capture was started late.
func pcapOf(links ...[]segment) []byte {
	be := binary.BigEndian
	file := []byte("\xA1\xB2\xC3\xD4\x00\x02\x00\x04" + "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xFF\xFF\x00\x00\x00\x65")
	for link, segments := range links {
		next := map[bool]uint32{false: 1000, true: 5000}
		hosts := map[bool]string{false: "\x0A\x00\x00\x02", true: "\x0A\x00\x00\x07"}
		ports := map[bool]uint16{false: 40000 + uint16(link), true: 9100}
		for _, s := range segments {
			from, to := s.fromServer, !s.fromServer
			packet := be.AppendUint16([]byte{0x45, 0}, uint16(40+len(s.data)))
			packet = append(packet, "\x00\x00\x40\x00\x40\x06\x00\x00"+hosts[from]+hosts[to]...)
			packet = be.AppendUint16(be.AppendUint16(packet, ports[from]), ports[to])
			packet = be.AppendUint32(be.AppendUint32(packet, next[from]), next[to])
			packet = append(packet, "\x50\x18\xFF\xFF\x00\x00\x00\x00"+s.data...)
			next[from] += uint32(len(s.data))
			if !s.isLost {
				file = append(file, make([]byte, 8)...) // its time
				file = be.AppendUint32(be.AppendUint32(file, uint32(len(packet))), uint32(len(packet)))
				file = append(file, packet...)
			}
		}
	}
	return file
}

func TestStreamsThatTsharkFollows(t *testing.T) {
	needTools(t, "tshark")
	t.Parallel()
	banner := segment{fromServer: true, data: "\r\nser2net port 2000 device /dev/ttyS0\r\n"}
	ack := segment{fromServer: true, data: "\x06"}
	cases := []struct {
		segments     []segment
		want, refuse string
	}{
		{segments: []segment{{data: "\fTea"}, ack, {data: " 2.20"}}, want: "\fTea 2.20"},
		{segments: []segment{banner, {data: "Tea"}}, want: "Tea"},
		{segments: []segment{{data: "\fTea"}, {data: " 2.20", isLost: true}, {data: "\r"}, ack}, refuse: "missing"},
		{segments: []segment{{data: "\xFF\xFB\x2C"}, {data: "\fTea"}}, refuse: "Telnet"},
		{segments: []segment{banner}, refuse: "only the server"},
	}
	var links [][]segment
	command := "tshark -n -r links.pcap -q"
	for i, c := range cases {
		links = append(links, c.segments)
		command += strings.ReplaceAll(" -z follow,tcp,raw,N -z follow,tcp,hex,N", "N", string(rune('0'+i)))
	}
	dir := t.TempDir()
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "links.pcap"), pcapOf(links...), 0o600))
	views := strings.Split(shell(t, dir, command), "Follow: ")[1:]
	testkit.Equal(t, "the number of views", len(views), 2*len(cases))
	for _, view := range views {
		_, number, _ := strings.Cut(view, "tcp.stream eq ")
		c := cases[number[0]-'0']
		if c.refuse == "" {
			reads(t, "Follow: "+view, c.want)
		} else {
			refuses(t, "Follow: "+view, c.refuse)
		}
	}
}
