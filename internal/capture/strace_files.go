package capture

import (
	"errors"
	"maps"
	"strconv"
	"strings"
)

const (
	maxProcesses = 4096
	maxFiles     = 1024 // of one process
	maxPath      = 1024
)

// fileTable has the open files of a process, by their descriptors. Threads share one.
type fileTable map[string]*destination

// process is a process or a thread.
type process struct {
	files      fileTable
	unfinished call
}

// processes follows which file each descriptor of each process stands for.
type processes struct {
	running map[string]*process
	born    map[string]fileTable // of children that have had no line yet
	first   *process
	// If the log does not show the calls that start processes, a thread cannot be
	// told from a child. Then a descriptor that a process did not open itself is
	// taken for the first process's, or else for the one that was opened last.
	showsBirths bool
	hasOrphans  bool
	lastOpened  fileTable
}

func newProcesses() processes {
	return processes{running: map[string]*process{}, born: map[string]fileTable{}, lastOpened: fileTable{}}
}

// process returns the process that made a call.
func (all *processes) process(c call) (*process, error) {
	if p := all.running[c.process]; p != nil {
		return p, nil
	}
	if c.process == "" && len(all.running) == 1 {
		for _, p := range all.running { // on a terminal, the last one alive has no number
			return p, nil
		}
	}
	if len(all.running) == maxProcesses {
		return nil, errors.New("the log has too many processes at once")
	}
	p := all.newcomer(c)
	all.running[strings.Clone(c.process)] = p
	return p, nil
}

// newcomer returns the process of a number that has had no line yet.
func (all *processes) newcomer(c call) *process {
	if all.first == nil {
		all.first = &process{files: fileTable{}}
		return all.first
	}
	if files, found := all.born[c.process]; found {
		delete(all.born, c.process)
		return &process{files: files}
	}
	// A child's lines may come before the result that gives its number.
	if parent := all.expectingParent(); parent != nil && !c.resumed {
		return &process{files: childFiles(parent, parent.unfinished)}
	}
	// On a terminal, the first process has no number until it has a child.
	if all.running[""] != nil && (all.showsBirths || c.resumed) {
		delete(all.running, "")
		return all.first
	}
	all.hasOrphans = true
	return &process{files: fileTable{}}
}

func startsProcess(c call) bool { return isAmong(c.name, "clone", "clone3", "fork", "vfork") }

// expectingParent returns the one process that is in a call that starts another.
func (all *processes) expectingParent() (parent *process) {
	for _, p := range all.running {
		if startsProcess(p.unfinished) {
			if parent != nil {
				return nil
			}
			parent = p
		}
	}
	return parent
}

// childFiles returns the parent's own table for a thread, and a copy for a process.
func childFiles(parent *process, birth call) fileTable {
	if strings.Contains(birth.args, "CLONE_FILES") {
		return parent.files
	}
	return maps.Clone(parent.files)
}

var (
	aPipe = destination{"a pipe", never}
	// pipe2([8, 9], 0)    socketpair(AF_UNIX, SOCK_STREAM, 0, [8<socket:[71]>, 9<socket:[72]>])
	descriptorPair = newPattern(`\[(\d+)(?:<.*?>)?, (\d+)`)
	// {sa_family=AF_INET, sin_port=htons(9100), sin_addr=inet_addr("10.0.0.7")}
	peerAddress = newPattern(`(htons\((?P<port>\d+)\).*?|sun_path=@?)"(?P<host>[^"]*)"`)
	// Requests that only a serial port or a terminal answers.
	terminalRequest = newPattern(`TC[GS]ETS|TIOCM`)
)

// track follows the calls that start a process, or show what a descriptor is.
func (all *processes) track(p *process, c call) {
	args := clip(c.args, maxPath)
	if c.name == "connect" { // which goes on after EINPROGRESS
		all.connect(p, args)
	}
	result := strings.Clone(leading(c.result, isDigit))
	if result == "" {
		return
	}
	switch c.name {
	case "clone", "clone3", "fork", "vfork":
		all.addChild(result, childFiles(p, c))
	case "open", "openat", "openat2", "creat":
		all.openPath(p, result, args)
	case "dup", "dup2", "dup3":
		all.open(p, result, all.fileAt(p, args))
	case "fcntl", "fcntl64":
		if strings.Contains(args, "F_DUPFD") {
			all.open(p, result, all.fileAt(p, args))
		}
	case "pipe", "pipe2", "socketpair":
		if ends := descriptorPair.compiled().FindStringSubmatch(args); ends != nil {
			all.open(p, ends[1], new(aPipe))
			all.open(p, ends[2], new(aPipe))
		}
	case "eventfd", "eventfd2", "memfd_create":
		all.open(p, result, new(aPipe))
	case "socket", "accept", "accept4":
		file := &destination{"descriptor " + result, possible}
		if strings.Contains(args, "AF_NETLINK") {
			file = new(aPipe)
		}
		all.open(p, result, file)
	case "ioctl":
		if terminalRequest.matches(args) {
			all.markSerial(p, args)
		}
	}
}

// addChild keeps a new process's files until its first line.
func (all *processes) addChild(number string, files fileTable) {
	all.showsBirths = true
	if len(all.born) == maxProcesses { // without -f, no child ever has a line
		clear(all.born)
	}
	if all.running[number] == nil {
		all.born[number] = files
	}
}

// open records what a descriptor stands for, within the limit of a table.
func (all *processes) open(p *process, descriptor string, file *destination) {
	for _, table := range []fileTable{p.files, all.lastOpened} {
		if len(table) < maxFiles || table[descriptor] != nil {
			table[strings.Clone(descriptor)] = file
		}
	}
}

// openPath records an opened path. One that can only be read gets no writes, and is
// forgotten.
func (all *processes) openPath(p *process, descriptor, args string) {
	_, quoted, _ := strings.Cut(args, `"`)
	path, flags := unquote(nil, quoted)
	if strings.Contains(flags, "O_RDONLY") {
		delete(p.files, descriptor)
		return
	}
	all.open(p, descriptor, describePath(string(path)))
}

// connect names a socket for its peer, so that its writes are not mixed with those
// of another socket that has the same descriptor later.
func (all *processes) connect(p *process, args string) {
	if m, found := find(peerAddress, args); found {
		name := strings.TrimSuffix(m.group("host")+":"+m.group("port"), ":")
		file := all.fileAt(p, args)
		*file = destination{strconv.Quote(name), possible}
		all.open(p, leading(args, isDigit), file)
	}
}

// markSerial ranks a file as a port, unless it is the terminal that the program runs on.
func (all *processes) markSerial(p *process, args string) {
	descriptor := leading(args, isDigit)
	file := all.fileAt(p, args)
	isConsole := isAmong(descriptor, "0", "1", "2") || isAmong(file.name, consoleNames...)
	if !isConsole {
		file.rank = serial
		all.open(p, descriptor, file)
	}
}

var consoleNames = []string{`"/dev/tty"`, "descriptor 0", "descriptor 1", "descriptor 2"}

// pathRanks rank a path, or what strace -y shows in place of one. The first that
// fits counts. Any other path may yet prove to be a link to a port.
var pathRanks = []struct {
	pattern *pattern
	rank    rank
}{
	{newPattern(`^(pipe:|anon_inode:|NETLINK|/dev/null|/memfd:)`), never},
	{newPattern(`^/dev/(tty$|std|fd/|shm/)`), unlikely},
	{newPattern(`^/dev/`), serial},
	{newPattern(`^(socket:|TCP)`), possible},
}

// describePath names and ranks a path. All pipes share one name, since none is ever
// picked.
func describePath(path string) *destination {
	file := &destination{strconv.Quote(path), unlikely}
	for _, row := range pathRanks {
		if row.pattern.matches(path) {
			file.rank = row.rank
			break
		}
	}
	if file.rank == never {
		return new(aPipe)
	}
	return file
}

// With -y: 4</dev/ttyS0<char 4:64>>,    4<TCP:[10.0.0.2:40000->10.0.0.7:9100]>,
var shownFile = newPattern(`^\d+<(?P<path>[\w-]+:\[.*?\]|[^<>]*)[<>]`)

// fileAt returns the file whose descriptor args start with.
func (all *processes) fileAt(p *process, args string) *destination {
	descriptor := leading(args, isDigit)
	file := p.files[descriptor]
	if file == nil && all.hasOrphans {
		if file = all.first.files[descriptor]; file == nil {
			file = all.lastOpened[descriptor]
		}
	}
	isOutput := descriptor == "1" || descriptor == "2"
	m, isShown := find(shownFile, clip(args, maxPath))
	switch {
	case file != nil && (!isShown || !strings.HasPrefix(m.group("path"), "/")):
		return file
	case !isShown && (isOutput || descriptor == "0"):
		return &destination{"descriptor " + descriptor, unlikely}
	case !isShown:
		return &destination{"descriptor " + descriptor, possible}
	}
	// A path that strace shows has its links resolved, so it is the better name.
	path, _ := unquote(nil, m.group("path"))
	shown := describePath(string(path))
	isPort := shown.rank == serial && !strings.HasPrefix(string(path), "/dev/pts/")
	if file == nil && isOutput && !isPort {
		shown.rank = min(shown.rank, unlikely)
	}
	return shown
}
