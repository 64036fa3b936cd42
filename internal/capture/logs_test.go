package capture

import (
	"fmt"
	"strings"
	"testing"
)

// trace joins the lines of an strace log. In them, ' stands for ".
func trace(lines ...string) string {
	return strings.ReplaceAll(strings.Join(lines, "\n")+"\n", "'", `"`)
}

const (
	opensPort = `1 openat(AT_FDCWD, '/dev/ttyS0', O_WRONLY) = 3`
	opensFile = `openat(AT_FDCWD, 'log', O_WRONLY) = 3`
	thread    = `clone(flags=CLONE_VM|CLONE_FILES`
	writesA   = `write(3, 'a', 1) = 1`
	writesB   = `write(3, 'b', 1) = 1`
	writesC   = `write(3, 'c', 1) = 1`
)

func TestEachProcessHasItsOwnDescriptors(t *testing.T) {
	for name, log := range map[string]string{
		"a child reuses one": trace(opensPort, "1 "+writesA, "1 fork() = 2", "2 "+opensFile, "2 "+writesC, "1 "+writesB),
		"a child inherits":   trace(opensPort, "1 fork() = 2", "1 "+opensFile, "1 "+writesC, "2 "+writesA, "2 "+writesB),
		"a child runs before its number shows": trace(opensPort, "1 "+writesA, "1 vfork( <unfinished ...>",
			"2 close(3) = 0", "2 "+writesC, "1 <... vfork resumed>) = 2", "1 "+writesB),
		"a thread closes for all": trace(opensPort, "1 "+thread+") = 2", "2 "+writesA, "2 "+writesB, "2 close(3) = 0",
			"1 "+writesC),
		"a close ends after the next open": trace("1 "+thread+") = 2", "2 close(3 <unfinished ...>", opensPort,
			"1 "+writesA, "2 <... close resumed>) = 0", "1 "+writesB),
		"two processes start children at once": trace(opensPort, "1 fork() = 2", "2 "+opensFile, "2 fork() = 3",
			"3 vfork( <unfinished ...>", "2 vfork( <unfinished ...>", "1 vfork( <unfinished ...>", "4 "+writesA, "5 "+writesB),
		"a number is used again": trace(opensPort, "1 fork() = 2", "2 "+opensFile, "2 +++ exited with 0 +++",
			"1 fork() = 2", "2 "+writesA, "1 "+writesB),
		"output is no process": trace(opensPort, "1 fork() = 2", "2 close(3) = 0", "paid(cash)", "2 "+writesC,
			"1 "+writesA, "1 "+writesB),
		"a message breaks into a birth": trace(opensPort[2:], "fork(strace: Process 2 attached", ") = 2",
			"[pid 1] "+opensFile, "[pid 1] "+writesC, "[pid 2] "+writesA, "[pid 2] "+writesB),
		"the first opens after its vfork": trace("vfork( <unfinished ...>", "[pid 2] "+opensFile,
			"[pid 1] <... vfork resumed>) = 2", "[pid 1] "+opensPort[2:], "[pid 1] "+writesA,
			"[pid 2] +++ exited with 0 +++", writesB),
		"a stranger is not the first": trace(opensPort, "1 fork() = 2", "7 "+opensFile, "8 +++ exited with 0 +++",
			"1 "+writesA, "1 "+writesB),
		"a signal is no exit": trace(opensPort, "1 fork() = 2", "1 "+opensFile, "2 "+writesA, "2 --- SIGCHLD ---", "2 "+writesB),
		"births are not shown": trace(opensPort, "2 openat(AT_FDCWD, 'log', O_WRONLY) = 3", "2 "+writesC, "3 "+writesA,
			"1 "+writesB),
		"a thread whose birth is not shown opens": trace("9 getpid() = 9", opensPort, "1 "+writesA,
			"2 openat(AT_FDCWD, 'lib.so', O_RDONLY) = 3", "9 "+writesB),
		"on a terminal, the first gets a number": trace(opensPort[2:], "clone(flags=SIGCHLDstrace: Process 2 attached",
			", child_tidptr=0x7f) = 2", "[pid 2] "+opensFile, "[pid 1] close(4) = 0", "[pid 1] "+writesA,
			"[pid 2] +++ exited with 0 +++", writesB),
		"on a terminal, the first opens later": trace("fork() = 2", "[pid 2] "+opensFile, "[pid 1] "+opensPort[2:],
			"[pid 1] "+writesA, "[pid 2] +++ exited with 0 +++", writesB),
		"on a terminal, the first resumes": trace("write(3, 'a', 1 <unfinished ...>", "[pid 2] getpid() = 1",
			"[pid 1] <... write resumed>) = 1", "[pid 1] "+writesB),
		"on a terminal, the first resumes its vfork": trace(opensPort[2:], "vfork( <unfinished ...>", "[pid 2] "+opensFile,
			"[pid 1] <... vfork resumed>) = 2", "[pid 1] "+writesA, "[pid 2] +++ exited with 0 +++", writesB),
		"on a terminal, a child outlives the first": trace("fork() = 2", "[pid 2] "+opensPort[2:], "[pid 1] "+opensFile,
			"[pid 2] "+writesA, "[pid 1] +++ exited with 0 +++", writesB),
	} {
		t.Run(name, func(t *testing.T) { reads(t, log, "ab") })
	}
}

func TestStracePicksThePort(t *testing.T) {
	const (
		link     = `openat(AT_FDCWD, '/tmp/vfdemu', O_WRONLY) = 3`
		commands = `write(4, '\33@', 2) = 2`
		connect  = `connect(3, {sa_family=AF_INET, sin_port=htons(%d), sin_addr=inet_addr('10.0.0.7')}, 16) = -1 EINPROGRESS`
	)
	readsAll(t, map[string]string{
		trace(writesA, " | 00000  61                                                a                |"): "a",
		trace(writesA, "read(3,  <unfinished ...>"):                                                      "a",

		trace("pipe2([4, 5], 0) = 0", "write(5, '\\f', 1) = 1", writesA):                              "a",
		trace("socketpair(AF_UNIX, SOCK_STREAM, 0, [4, 5]) = 0", commands, writesA):                   "a",
		trace("eventfd2(0, 0) = 4", commands, writesA):                                                "a",
		trace("socket(AF_NETLINK, SOCK_RAW, 0) = 4", commands, writesA):                               "a",
		trace("write(4<pipe:[7]>, '\\f', 1) = 1", writesA):                                            "a",
		trace("socketpair(AF_UNIX, 0, 0, [4, 5]) = 0", "write(4<socket:[7]>, '\\f', 1) = 1", writesA): "a",
		trace(link, "ioctl(3, TCGETS, {}) = 0", commands, writesA):                                    "a",
		trace("ioctl(3, TIOCMGET, [0]) = 0", commands, writesA):                                       "a",
		trace("ioctl(1, TCGETS, {}) = 0", "write(1, 'b', 1) = 1", writesA):                            "a",
		trace("dup(1) = 4", "ioctl(4, TCGETS, {}) = 0", "write(4, 'b', 1) = 1", writesA):              "a",
		trace("open('tty', O_RDWR) = 1", "ioctl(1, TCGETS, {}) = 0", "write(1, 'b', 1) = 1", writesA): "a",
		trace("ioctl(4, FIONBIO, [1]) = 0", "write(4, 'b', 1) = 1", "write(3, '\\f', 1) = 1"):         "\f",
		trace("ioctl(4, TCGETS, 0x7f) = -1 ENOTTY", "write(4, 'b', 1) = 1", "write(3, '\\f', 1) = 1"): "\f",
		trace(opensPort[2:], "fcntl(3, F_DUPFD, 5) = 5", writesA, "write(5, 'b', 1) = 1"):             "ab",
		trace(opensPort[2:], "fcntl(3, F_GETFL) = 2", writesA, "write(2, 'b', 1) = 1"):                "a",
		trace("write(0, 'b', 1) = 1", "write(2, 'b', 1) = 1", writesA):                                "a",
		trace("write(1</dev/pts/0>, 'b', 1) = 1", "write(3<TCP:[a->b]>, 'a', 1) = 1"):                 "a",
		trace("write(1<socket:[7]>, 'b', 1) = 1", "write(3<TCP:[a->b]>, 'a', 1) = 1"):                 "a",
		trace("write(1</dev/ttyS0>, 'a', 1) = 1", "write(3<TCP:[a->b]>, 'b', 1) = 1"):                 "a",
		trace("write(3</dev/pts/4>, 'a', 1) = 1", "write(4<TCP:[a->b]>, 'b', 1) = 1"):                 "a",
		trace(link, "dup2(3, 1) = 1", "write(1</dev/pts/4>, 'a', 1) = 1", commands):                   "a",
		trace(opensPort[2:], "write(3, '\\1\\0\\0\\0\\0\\0\\0\\0', 8) = 8"):                           wakeUp,
		trace(writesA, "write(4, '\\1\\0\\0\\0\\0\\0\\0\\0', 8) = 8"):                                 "a",
		trace(opensPort[2:], "write(3, '\\377\\373\\1', 3) = 3"):                                      "\xFF\xFB\x01",
		trace(writesA, "write(3, '\\377\\373\\1', 3) = 3"):                                            "a\xFF\xFB\x01",
		trace("socket(AF_INET, SOCK_STREAM, 0) = 3", fmt.Sprintf(connect, 5432), writesB, "close(3) = 0",
			"socket(AF_INET, SOCK_STREAM, 0) = 3", fmt.Sprintf(connect, 9100), "write(3, '\\f', 1) = 1"): "\f",

		trace("ready"+writesA, "(log) "+writesB):                                                   "ab",
		trace(writesA, "write(3, 'write(4, ', 9) = 9"):                                             "awrite(4, ",
		trace(writesA, "sendfile(3, 4, NULL, 9) = 0", "splice(3, NULL, 1, NULL, 9, 0) = 9"):        "a",
		trace(writesA, "<... write resumed>) = 5", "write(3, 'b', 1) = ? ERESTARTSYS"):             "a",
		trace("write(3, 'a) = 5', 6 <unfinished ...>", "<... write resumed>) = 6"):                 "a) = 5",
		trace("sendmsg(3, {msg_name={sun_path='x'}, msg_iov=[{iov_base='a', iov_len=1}]}, 0) = 1"): "a",
		trace("writev(3, [{iov_base='a'..., iov_len=2}], 1) = 2", " * 2 bytes in buffer 0",
			" | 00000  61 62                                             ab               |"): "ab",
		trace(`write(3, 'x1b\x\\', 5) = 5`): `x1bx\`,
	})
	refusesAll(t, map[string]string{
		trace("write(3, 'a'..., 2) = 2", "00000  61 62"): "shows 1 of these 2",

		trace("pipe([3, 4]) = 0", commands):                                                      "only to pipes",
		trace("pipe([3, 4]) = 0", commands, "write(1, 'a', 1) = 1"):                              "descriptor 1 or of a pipe",
		trace(link, "write(3, '\\f', 1) = 1", "write(4, 'a', 1) = 1"):                            `descriptor 4 or of "/tmp/vfdemu"`,
		trace(writesA, "write(4, 'b', 1) = 1"):                                                   "descriptor 3 or of descriptor 4",
		trace(writesA, "write(4, '\\f'..., 9) = 9"):                                              "shows 1 of these 9",
		trace(writesA, "splice(4, NULL, 3, NULL, 9, 0) = 9"):                                     "does not show the bytes of splice",
		trace("writev(3, [{iov_base='a'..., iov_len=2}, {iov_base='c', iov_len=1}], 2) = 2"):     "shows 1 of these 2",
		trace("1 "+writesA, "1 write(3, 'b', 1 <unfinished ...>", "1 +++ killed by SIGKILL +++"): "before the result",
		trace("write(3, 'a', 1 <unfinished ...>", "read(3,  <unfinished ...>"):                   "before the result",
		trace("write(3, 'a', 1 <unfinished ...>", "<... read resumed>) = 1"):                     "before the result",
		trace(writesA, "write(3, 'b', 1 x = 1"):                                                  "mixed with other output",
		trace(writesA) + `write(3, "bc", 2) = 1`:                                                 "cut short",
		trace(writesA) + `write(3, "b\`:                                                          "cut short",
		`write(3, "\33QA`:                                                                        "this write is cut short",
		`write(fd, "\33QA`:                                                                       "the string is cut short",
		trace(`write(3, '\33QA`):                                                                 "is no part",
		`open(3, "\33QA`:                                                                         "the string is cut short",
		"Data(1) = 64":                                                                           "one element",
		trace("write(3, '\\377\\375\\1', 3) = 3", writesA):                                       "in:1:1: this link speaks Telnet",
		trace(writesA, "write(3, '\\377\\372,\\1', 4) = 4"):                                      "Telnet",
	})
}

func TestStraceLimits(t *testing.T) {
	lines := func(count int, format string) string {
		var log strings.Builder
		for i := range count {
			fmt.Fprintf(&log, format+"\n", i+10)
		}
		return log.String()
	}
	refuses(t, lines(maxStreams+1, `write(%d, "a", 1) = 1`), "too many places")
	reads(t, lines(maxStreams+1, `write(4<pipe:[%d]>, "b", 1) = 1`)+trace(writesA), "a")
	refuses(t, lines(maxProcesses+1, `%d getpid() = 1`), "too many processes")
}

func TestLongLogs(t *testing.T) {
	big := strings.Repeat("a", maxHeld)
	first := fmt.Sprintf("write(3, '%s', %d) = %[2]d", big, maxHeld)
	reads(t, trace(first, "write(1, 'c', 1) = 1", writesB), big+"b")
	// By then the bytes of descriptor 3 have been given.
	refuses(t, trace(first, "write(4</dev/ttyS0>, 'c', 1) = 1"), `descriptor 3 or of "/dev/ttyS0"`)
	refuses(t, trace(first, "write(3, 'c'..., 9) = 9", writesB), "shows 1 of these 9")
	reads(t, trace("pipe([3, 4]) = 0", first, "write(5, 'c', 1) = 1"), "c")
	refuses(t, trace(writesA)+strings.Repeat(big, 17), "in:2: a line of a dump or log may have at most 16 MiB")
}

func block(arrow string, from int, data string) string {
	return fmt.Sprintf("%s 2026/12/21 18:31:10.000141240  length=%d from=%d to=%d\n%s\n",
		arrow, len(data), from, from+len(data)-1, each([]byte(data), " %02x"))
}

func TestSocatPicksTheHost(t *testing.T) {
	readsAll(t, map[string]string{
		block("<", 0, "ready") + block(">", 0, "\f") + block(">", 1, "Total"): "\fTotal",

		block(">", 0, "Tea") + block("<", 0, "\x06"):                    "Tea",
		block(">", 0, "\fTea") + block("<", 0, "\f"):                    "\fTea",
		block("<", 0, "?") + block(">", 0, "\fTea"):                     "\fTea",
		block(">", 0, "\f") + block("<", 0, "ready"):                    "\f",
		block(">", 7, "a") + block(">", 8, "b") + block(">", 0, "c"):    "abc",
		strings.Replace(block(">", 0, "a"), "\n", "\n\n", 1):            "a",
		"1B 40 is lost\n" + block(">", 0, "a") + "socat[7] N exiting\n": "a",
	})
	refusesAll(t, map[string]string{
		block("<", 0, "Welcome") + block(">", 0, "\fTea"):               "one direction",
		block("<", 0, "?") + block(">", 0, "Tea"):                       "one direction",
		block(">", 0, "\f") + block("<", 0, "\fTea"):                    "one direction",
		block(">", 0, "a") + block(">", 2, "c"):                         "one is missing",
		block(">", 0, "a") + " 62\n":                                    "heading",
		socatHead:                                                       "8 bytes before the end",
		socatHead + " 0c\n 0c 0c 0c 0c 0c 0c 0c\n":                      "cut short",
		socatHead + strings.Repeat(" 0c", 9) + "\n":                     "not the hex of socat",
		block("<", 0, "\xFF\xFD\x03") + block(">", 0, "\fTea \xFF\xFF"): "Telnet",
	})
}

func followed(view, node0, node1 string, rows ...string) string {
	return fmt.Sprintf("Follow: tcp,%s\nFilter: tcp.stream eq 0\nNode 0: 10.0.0.1:%s\nNode 1: 10.0.0.2:%s\n%s\n",
		view, node0, node1, strings.Join(rows, "\n"))
}

func followedRow(indent string, at int, data string) string {
	return fmt.Sprintf("%s%08X  %s  %s\n", indent, at, halves([]byte(data)), dotted([]byte(data)))
}

func TestFollowedStreamsGiveOnlyTheClient(t *testing.T) {
	const gap = "[10 bytes missing in capture file]\x00"
	gapRow := each([]byte(gap), "%02x")
	readsAll(t, map[string]string{
		followed("raw", "40000", "9100", "\t57656c636f6d65", "61"):                      "a",
		followed("raw", "9100", "40000", "57656c636f6d65", "\t61"):                      "a",
		followed("raw", "50000", "40000", "\t62", "61"):                                 "a",
		followed("raw", "1025", "9100", "\t62", "61"):                                   "a",
		followed("raw", "40000", "9100", "\t0c", "\t"+gapRow, "0c61"):                   "\fa",
		followed("raw", "40000", "9100", "\tfffd03", "61"):                              "a",
		followedRow("    ", 0, "Welcome") + followedRow("", 0, "a"):                     "a",
		followedRow("    ", 0, "\f") + followedRow("", 0, "\fa"):                        "\fa",
		followedRow("    ", 16, "a") + followedRow("    ", 0, "b"):                      "ab",
		followedRow("", 0, "|a") + followedRow("\t", 0, "b"):                            "|a",
		followedRow("", 0, "|a|") + followedRow("\t", 0, "b"):                           "|a|",
		"TX\n" + followedRow("", 0, "a") + "RX\n" + followedRow("", 0, "b"):             "a",
		"10:42:30 " + followedRow("", 0, "a") + "10:42:30.5 " + followedRow("", 1, "b"): "ab",
	})
	refusesAll(t, map[string]string{
		followedRow("", 0, "a") + "00000001\n": "cut short",

		followed("raw", "40000", "9100", "0c", gapRow, "61"):                             "in:6:1: bytes are missing",
		followed("hex", "40000", "9100", followedRow("", 0, gap[:16])):                   "bytes are missing",
		followed("raw", "40000", "9100", "\t0c61"):                                       "only the server",
		followed("raw", "40000", "9100", "06", "\t0c61"):                                 "or of the server",
		followed("raw", "40000", "9100", "0c6"):                                          "cut short",
		followed("raw", "40000", "9100") + "0c":                                          "cut short",
		followed("hex", "40000", "9100", "00000000  zz"):                                 "cut short",
		followedRow("", 0, "a") + "00000001  62":                                         "cut short",
		followedRow("", 0, "a") + followedRow("", 2, "b"):                                "save the stream whole",
		followedRow("", 0, "a") + followedRow(" ", 0, "b") + followedRow("\t\t", 0, "c"): "not a row like the first",
		"fffb2c\nfffd03\n0c61\n":                                                         "Telnet",
	})
}

func TestPortMonitors(t *testing.T) {
	portmon := func(port, rest string) string {
		return "1\t0.1\ta\tIRP_MJ_WRITE\t" + port + "\tSUCCESS\t" + rest + "\t\n"
	}
	spy := func(at int, data string) string {
		return fmt.Sprintf("000000.001 TX   %04X  %s %-16s\n", at, halves([]byte(data)), dotted([]byte(data)))
	}
	readsAll(t, map[string]string{
		portmon("Serial0", "Length 6: 12 Tea"): "12 Tea",
		strings.TrimSpace(spy(0, "a")):         "a",

		portmon("Serial0", "Length 3: Tea"):                                    "Tea",
		portmon("Serial0", "Length 2:   "):                                     "  ",
		portmon("Serial0", "Length 1: 0C") + portmon("Serial1", "Length 1: ."): "\f",
		"1\t0.1\ta\tIOCTL_SERIAL_PURGE\n" + portmon("Serial0", "Length 1: 0C"): "\f",
		spy(0, " ") + spy(1, "a") + spy(0, "b"):                                " ab",
		"<Buffer 61> <Buffer 62>\n<Buffer >":                                   "ab",
		`b'<Buffer 61>\r'`:                                                     "<Buffer 61>\r",
		"Length 2: 1B 40":                                                      "\x1B@",
	})
	refusesAll(t, map[string]string{
		portmon("Serial0", "1B 40"):                        "as Portmon does",
		portmon("Serial0", "Length 9: 1B"):                 "1 of these 9",
		portmon("Serial0", "Length 7: 1B 40 5"):            "2 of these 7",
		portmon("Serial0", "Length 9: Tea"):                "Show Hex",
		portmon("Serial0", "Length 2: ä"):                  "Show Hex",
		portmon("Serial0", "Length 1: 0C zz"):              "Show Hex",
		"1\t0.1\ta\tIOCTL_SERIAL_PURGE\n":                  "no bytes",
		"000000.000 RTS  active\n":                         "no bytes",
		spy(0, "a") + spy(16, "b"):                         "one is missing",
		spy(0, "a") + "000000.001 TX\n":                    "cut short",
		strings.Replace(spy(0, "\f"), "0c   ", "0c z ", 1): "cut short",
		strings.Replace(spy(0, "ab"), "ab", "a", 1):        "cut short",
		"<Buffer 61>\n62":                                  "no Buffer like the first",
		"1: 0C\n2: 1B":                                     "not a length and that many bytes",
		"1: 0C\n1: 1B zz":                                  "not a length and that many bytes",
		"0: ":                                              "known form",
	})
	tells(t, spy(0, "a")+"000000.002 RTS  active\n\n", "")
	tells(t, spy(0, "a")+"Traceback\n", "in:2: this line is no part")
}
