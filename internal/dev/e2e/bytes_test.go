//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// languages say how to run code of each form. The program is its %s in each, and
// writes those bytes on standard output.
var languages = []struct {
	form, file, program string
	tools               []string
	run                 string
}{
	{"printf", "main.sh", "%s", []string{"sh"}, "sh main.sh"},
	{"printf", "main.bash", "%s", []string{"bash"}, "bash main.bash"},
	{"python", "main.py", "import sys\nsys.stdout.buffer.write(%s)", []string{"python3"}, "python3 -W error main.py"},
	{"js", "main.js", "process.stdout.write(%s)", []string{"node"}, "node main.js"},
	{"php", "main.php", "<?php echo %s;", []string{"php"}, "php main.php"},
	{
		"c", "main.c",
		"#include <stdio.h>\nstatic const char data[] = %s;\nint main(void) { fwrite(data, 1, sizeof data - 1, stdout); }",
		[]string{"gcc"}, "gcc -std=c11 -Wall -Werror -o main main.c && ./main",
	},
	{
		"java", "Main.java",
		"class Main { public static void main(String[] a) throws Exception { System.out.write(%s); System.out.flush(); } }",
		[]string{"java", "javac"}, "java -Xshare:auto -XX:TieredStopAtLevel=1 Main.java",
	},
	{
		"csharp", "main.cs",
		"class P { static void Main() { var b = %s; System.Console.OpenStandardOutput().Write(b, 0, b.Length); } }",
		[]string{"mcs", "mono"}, "mcs main.cs && mono main.exe",
	},
	{
		"go", "main.go", "package main\nimport \"syscall\"\nfunc main() { syscall.Write(1, %s) }",
		[]string{"go"}, "go run main.go",
	},
}

// trickyBytes has every byte, each before a digit and before a hex letter, and then
// text that means something in one language or another.
func trickyBytes() []byte {
	data := []byte("-n ")
	for b := range 256 {
		data = append(data, byte(b), '1', byte(b), 'a')
	}
	return append(data, `"; exit(1); // $HOME ${x} {$x} $(id) `+"`id`"+` %s %% %n \n \\ \u0022 ??/ ??' ?> '\`...)
}

func TestTheCodeFromBytesSendsThoseBytes(t *testing.T) {
	t.Parallel()
	want := trickyBytes()
	for _, language := range languages {
		t.Run(language.file, func(t *testing.T) {
			t.Parallel()
			for _, tool := range language.tools {
				need(t, tool, "sh", "-c", "command -v "+tool)
			}
			code := vfdemu(t, "bytes", "--as", language.form, fmt.Sprintf("% X", want)).run(0).stdout.String()
			p := program(t, "sh", "-c", language.run)
			p.Dir = t.TempDir()
			source := fmt.Sprintf(language.program, strings.TrimSuffix(code, "\n")) + "\n"
			testkit.Must(t, os.WriteFile(filepath.Join(p.Dir, language.file), []byte(source), 0o600))
			testkit.Equal(t, "the output", p.run(0).stdout.String(), string(want))
		})
	}
}
