package solvency

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// commandFlags gives, for each command of solvency, the help of each flag that it accepts.
type commandFlags map[string]map[string]string

var (
	listedCommand = regexp.MustCompile(`(?m)^ +(?:solvency )?([a-z]+)\b`)
	listedFlag    = regexp.MustCompile(`(?m)^  -([\w-]+).*\n +\t(.*)`)
)

// programs is the folder of what the tests build.
var programs string

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("", "solvency-docs"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(programs)
	m.Run()
}

// compile builds a package or a file, and returns the program.
func compile(name, source string) (string, error) {
	program := filepath.Join(programs, name+".exe")
	output, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", program, source).CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%w: %s", err, output)
	}
	return program, err
}

var builtCommand = sync.OnceValues(func() (string, error) { return compile("solvency", "./cmd/solvency") })

// askCommands reads the command's help.
func askCommands() (commandFlags, error) {
	program, err := builtCommand()
	if err != nil {
		return nil, err
	}
	overview, err := exec.Command(program, "help").Output()
	if err != nil {
		return nil, err
	}
	all := commandFlags{"help": {}}
	for _, command := range listedCommand.FindAllStringSubmatch(string(overview), -1) {
		help, err := exec.Command(program, command[1], "-h").Output()
		if err != nil {
			continue // a line of prose
		}
		all[command[1]] = map[string]string{"h": ""}
		for _, flag := range listedFlag.FindAllStringSubmatch(string(help), -1) {
			if !strings.HasPrefix(flag[2], "refused") {
				all[command[1]][flag[1]] = flag[2]
			}
		}
	}
	return all, nil
}

// takes reports whether a command has a flag and, if its help lists the values, whether it takes that one.
func (c commandFlags) takes(command, flag, value string) bool {
	help, ok := c[command][flag]
	if ok && (flag == "regime" || flag == "sample") && keyword.MatchString(value) {
		return slices.Contains(strings.FieldsFunc(help, func(r rune) bool { return strings.ContainsRune(" ,;:()", r) }), value)
	}
	return ok
}

var (
	shellWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)
	flagWord  = regexp.MustCompile(`^\[?-([a-z][\w-]*)`)
)

// shellWords splits the first command of a line, and drops its comment.
func shellWords(line string) (words []string) {
	for _, word := range shellWord.FindAllString(line, -1) {
		if slices.Contains([]string{"#", "|", "&&", ">"}, word) {
			break
		}
		words = append(words, strings.Trim(word, `'"`))
	}
	return words
}

// eachFlag calls visit with each flag among the words, and the word after it.
func eachFlag(words []string, visit func(flag, value string)) {
	for i, word := range words {
		if m := flagWord.FindStringSubmatch(word); m != nil {
			visit(m[1], strings.Join(words[i+1:min(i+2, len(words))], ""))
		}
	}
}

// commandLine checks a line that runs one of our programs or the go tool, and reports whether it is one.
func (p *pageCheck) commandLine(line string) bool {
	words := shellWords(line)
	if len(words) < 2 {
		return false
	}
	switch path.Base(words[0]) {
	case "solvency":
		p.solvency(words[1:])
	case "solvency-grid":
		p.require(p.code.literals[words[1]], "command of solvency-grid", words[1])
		p.declaredFlags("grid/cmd/solvency-grid", words[2:])
	case "go":
		p.goTool(words[1:])
	default:
		return false
	}
	return true
}

func (p *pageCheck) solvency(words []string) {
	command := words[0]
	if command == strings.ToUpper(command) || command == "-h" { // a placeholder, or the help
		return
	}
	if p.require(p.commands[command] != nil, "command", command) {
		eachFlag(words[1:], func(flag, value string) {
			p.require(p.commands.takes(command, flag, value), "flag of solvency "+command, "-"+flag+" "+value)
		})
	}
}

func (p *pageCheck) declaredFlags(folder string, words []string) {
	eachFlag(words, func(flag, _ string) {
		p.require(slices.Contains(p.code.flags[folder], flag), "flag of "+folder, "-"+flag)
	})
}

// loneFlag checks a flag that is quoted without its command: some program or test of ours must take it.
func (p *pageCheck) loneFlag(flag, value string) {
	var found bool
	for command := range p.commands {
		found = found || p.commands.takes(command, flag, value)
	}
	for folder, flags := range p.code.flags {
		found = found || folder != "cmd/solvency" && slices.Contains(flags, flag)
	}
	p.require(found, "flag", "-"+flag+" "+value)
}

// goTool checks the packages that a go command names, and what it asks of them.
func (p *pageCheck) goTool(words []string) {
	root := p.folder
	if len(words) > 2 && words[0] == "-C" {
		root, words = words[1], words[2:]
		p.require(slices.Contains(p.code.paths, root), "folder", root)
	}
	var folders []string
	var after []string // the words that follow the last package
	for i, word := range words {
		if word == "." || strings.HasPrefix(word, "./") {
			folder := path.Join(root, word)
			p.require(slices.Contains(p.code.paths, path.Clean(strings.TrimSuffix(folder, "..."))), "package", folder)
			folders, after = append(folders, folder), words[i+1:]
		}
	}
	switch {
	case words[0] == "test":
		p.goTest(folders, words)
	case words[0] == "run" && slices.Equal(folders, []string{"cmd/solvency"}) && len(after) > 0:
		p.solvency(after)
	case words[0] == "run" && len(folders) == 1:
		p.declaredFlags(folders[0], after)
	case words[0] == "doc" && len(folders) == 1 && len(after) > 0:
		p.goName(path.Base(folders[0]) + "." + after[0])
	}
}

// goTestFlags are the usual flags of go test. Any other must be declared by one of our tests.
var goTestFlags = strings.Fields("bench benchmem benchtime count cpu fuzz fuzztime race run short timeout v vet")

func (p *pageCheck) goTest(folders, words []string) {
	inFolder := func(folder string) bool {
		return folders == nil || slices.ContainsFunc(folders, func(f string) bool {
			parent, recursive := strings.CutSuffix(f, "...")
			return f == folder || recursive && strings.HasPrefix(folder+"/", parent)
		})
	}
	eachFlag(words, func(flag, value string) {
		if !slices.Contains(goTestFlags, flag) {
			p.loneFlag(flag, "")
		}
		prefixes := map[string][]string{"run": {"Test", "Example", "Fuzz"}, "bench": {"Benchmark"}, "fuzz": {"Fuzz"}}[flag]
		if prefixes == nil || value == "^$" {
			return
		}
		top, _, _ := strings.Cut(value, "/")
		for choice := range strings.SplitSeq(top, "|") {
			pattern, err := regexp.Compile(choice)
			p.require(err == nil && p.code.hasTest(pattern, prefixes, inFolder), "match for -"+flag, choice)
		}
	})
}
