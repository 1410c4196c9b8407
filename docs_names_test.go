package solvency

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/solvency/solvency/study/input"
)

// foreignWords are the names that the pages quote and that are not ours.
var foreignWords = []string{"apidiff", "golang.org/x", "max_connections", "libfuzzylite-dev", "dx", "ex", "px"}

// A vocabulary is all that a page may quote.
type vocabulary struct {
	code       *codeIndex
	commands   commandFlags
	columns    map[string][]string // by table
	parameters map[string]bool
	words      map[string]bool // those, the JSON keys, and the strings of the code
}

var loadVocabulary = sync.OnceValues(func() (*vocabulary, error) {
	code, codeErr := indexCode()
	commands, commandErr := askCommands()
	v := &vocabulary{code, commands, map[string][]string{}, map[string]bool{}, maps.Clone(code.literals)}
	for _, table := range input.Tables() {
		v.words[table.Name] = true
		for _, column := range table.Columns {
			v.columns[table.Name] = append(v.columns[table.Name], column.Name)
			v.words[column.Name] = true
		}
	}
	for _, parameter := range input.Parameters() {
		v.parameters[parameter.Name] = true
	}
	maps.Copy(v.words, v.parameters)
	maps.Copy(v.words, code.jsonKeys)
	return v, errors.Join(codeErr, commandErr)
})

// A pageCheck gathers the names of one page that do not exist.
type pageCheck struct {
	*vocabulary
	private bool   // the page is for maintainers, and may quote what users cannot import
	cells   bool   // the page quotes what a user's cells may hold, such as NULL
	folder  string // where the commands of the current block run
	missing []string
}

func (p *pageCheck) require(exists bool, kind, name string) bool {
	if fault := fmt.Sprintf("no %s %q", kind, strings.TrimSpace(name)); !exists && !slices.Contains(p.missing, fault) {
		p.missing = append(p.missing, fault)
	}
	return exists
}

var (
	indentedBlock = regexp.MustCompile(`(?m)^\n(?:    .*\n\n?)+`)
	codeSpan      = regexp.MustCompile("`([^`\n]+)`")

	// A noun before a name says what it is, as in "the column `pm` of `model_points`".
	introduced = regexp.MustCompile("\\b(?:[Tt]he|[Aa]) (table|sheet|column|parameter|JSON key)s? \\[?`([a-z0-9_]+)`" +
		"(?: (?:of|in) (?:the (?:table|sheet) )?\\[?`([a-z_]+)`)?")

	keyword    = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)
	snakeCase  = regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)+$`)
	wordOrPath = regexp.MustCompile(`[\w./-]+`)
	identifier = regexp.MustCompile(`^[A-Za-z]\w*$`)
	dottedName = regexp.MustCompile(`(?:^|[^\w./-])([A-Za-z]\w+(?:\.[A-Za-z]\w*)+)`)
	arguments  = regexp.MustCompile(`\(\)|\[\d+\]`)
	filePath   = regexp.MustCompile(`^[.a-z][\w.*-]*(/[\w.*-]*)+$|^[\w*]+\.(go|md)$`)
	dataFile   = regexp.MustCompile(`\.(csv|xlsx|html|json|zip|fll)$`)
	header     = regexp.MustCompile(`^[a-z_]+(,[a-z_0-9]+)+$`)
	scriptKey  = regexp.MustCompile(`\[["'](\w+)["']\]|\$(\w+)`)
	jsonKey    = regexp.MustCompile(`[{,] ?"(\w+)":`)
	quoted     = regexp.MustCompile(`"([^"]*)"`)

	// Some names end with the user's own: a currency, as in interest_up_USD, or an index, as in return:NAME.
	ownEnding = regexp.MustCompile(`^([a-z_]+)(?:_[A-Z]{3}|:\w+)$`)
)

// missingNames returns what a page quotes and the code lacks. Blocks of Go are compiled by another test.
func (v *vocabulary) missingNames(name, text string) []string {
	p := &pageCheck{
		vocabulary: v,
		private:    name == "CONTRIBUTING.md" || name == "docs/architecture.md",
		cells:      name == "docs/inputs.md",
	}
	for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
		switch strings.ToLower(block[1]) {
		case "go":
		case "python", "r":
			p.script(block[2])
		default:
			p.block(block[2])
		}
	}
	text = fencedBlock.ReplaceAllString(text, "")
	for _, block := range indentedBlock.FindAllString(text, -1) {
		p.block(block)
	}
	for _, span := range codeSpan.FindAllStringSubmatch(text, -1) {
		p.span(span[1])
	}
	p.keys(jsonKey, text)
	for _, m := range introduced.FindAllStringSubmatch(text, -1) {
		p.introduced(m[1], m[2], m[3])
	}
	return p.missing
}

// block checks commands, formulas and excerpts of files.
func (p *pageCheck) block(text string) {
	for i, line := range strings.Split(strings.TrimSpace(text), "\n") {
		line = strings.TrimPrefix(strings.TrimSpace(line), "$ ")
		if folder, ok := strings.CutPrefix(line, "cd "); ok {
			p.folder = folder
		}
		if p.commandLine(line) {
			continue
		}
		for cells := range strings.FieldsSeq(line) {
			if i == 0 && header.MatchString(cells) {
				p.header(strings.Split(cells, ","))
			}
		}
		p.snakeCase(line)
	}
	p.folder = ""
}

func (p *pageCheck) header(cells []string) {
	for _, cell := range cells {
		p.require(p.words[cell] || !keyword.MatchString(cell), "column", cell)
	}
}

// script checks how another language calls the command, and the keys that it reads.
func (p *pageCheck) script(text string) {
	for line := range strings.Lines(text) {
		var words []string
		for _, m := range quoted.FindAllStringSubmatch(line, -1) {
			words = append(words, m[1])
		}
		p.commandLine(strings.Join(words, " "))
	}
	p.keys(scriptKey, text)
}

func (p *pageCheck) keys(pattern *regexp.Regexp, text string) {
	for _, m := range pattern.FindAllStringSubmatch(text, -1) {
		key := strings.Join(m[1:], "")
		p.require(p.code.jsonKeys[key], "JSON key", key)
	}
}

// span checks what stands between backticks, by its shape. An example of data, such as `1 234,5`, has none of these.
func (p *pageCheck) span(text string) {
	text = arguments.ReplaceAllString(text, "")
	switch stem := strings.TrimSuffix(text, "..."); {
	case slices.Contains(foreignWords, text), p.commandLine(text):
	case flagWord.MatchString(text):
		eachFlag(shellWords(text), p.loneFlag)
	case dataFile.MatchString(text):
		table, isCSV := strings.CutSuffix(text, ".csv")
		p.require(!isCSV || !keyword.MatchString(table) || p.words[table], "table", table)
	case filePath.MatchString(text):
		outside := strings.HasPrefix(text, "../") || strings.HasPrefix(text+"/", module) || p.code.standard[path.Base(text)] == text
		p.require(outside || p.code.hasPath(strings.TrimSuffix(stem, "/")), "file or folder", text)
	case keyword.MatchString(stem) && strings.HasSuffix(stem, "_"):
		hasPrefix := func(word string) bool { return strings.HasPrefix(word, stem) }
		p.require(slices.ContainsFunc(slices.Collect(maps.Keys(p.parameters)), hasPrefix), "parameter that starts with", stem)
	case ownEnding.MatchString(text):
		p.word(ownEnding.FindStringSubmatch(text)[1])
	case identifier.MatchString(text), keyword.MatchString(text):
		p.word(text)
	default:
		for _, m := range dottedName.FindAllStringSubmatch(text, -1) {
			p.goName(m[1])
		}
		p.snakeCase(text)
	}
}

// word checks a name whose kind the page does not say.
func (p *pageCheck) word(name string) {
	isCode := p.code.packages[name] != nil || p.code.hasName([]string{name}, p.private) || p.code.hasPath(name)
	p.require(isCode || p.words[name] || p.commands[name] != nil || p.cells && p.isCellText(name), "name", name)
}

// isCellText reports whether some string of the code holds a word, in any letter case.
func (p *pageCheck) isCellText(word string) bool {
	pattern := regexp.MustCompile(`(?i)\b` + word + `\b`)
	return !strings.Contains(word, "_") && slices.ContainsFunc(slices.Collect(maps.Keys(p.words)), pattern.MatchString)
}

func (p *pageCheck) snakeCase(text string) {
	for _, word := range wordOrPath.FindAllString(text, -1) {
		if snakeCase.MatchString(word) {
			p.word(word)
		}
	}
}

// goName checks a dotted name, which in lower case may also be a path in the JSON.
func (p *pageCheck) goName(name string) {
	parts := strings.Split(name, ".")
	isJSON := !slices.ContainsFunc(parts, func(part string) bool { return !p.code.jsonKeys[part] })
	p.require(isJSON || dataFile.MatchString(name) || p.code.hasName(parts, p.private), "Go name", name)
}

func (p *pageCheck) introduced(noun, name, table string) {
	switch noun {
	case "table", "sheet":
		p.require(p.columns[name] != nil || noun == "sheet" && p.words[name], noun, name)
	case "parameter":
		p.require(p.parameters[name], noun, name)
	case "JSON key":
		p.require(p.code.jsonKeys[name], noun, name)
	case "column":
		if p.columns[table] != nil {
			p.require(slices.Contains(p.columns[table], name), "column of "+table, name)
			return
		}
		inBook := slices.Contains(slices.Concat(slices.Collect(maps.Values(p.columns))...), name)
		p.require(inBook || p.words[name] && !p.parameters[name], noun, name) // a lone file has columns of its own
	}
}

func TestNamesInTheDocsExist(t *testing.T) {
	t.Parallel()
	v, err := loadVocabulary()
	if err != nil {
		t.Fatal(err)
	}
	all := pages(t)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, fault := range v.missingNames(name, all[name]) {
			t.Errorf("%s: %s", name, fault)
		}
	}
}

// Each case sets a true quotation beside a false one that is close to it. A tilde stands for a backtick.
func TestFalseNamesAreFound(t *testing.T) {
	t.Parallel()
	v, err := loadVocabulary()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ fault, right, wrong string }{
		{"misspelt function", "~study.Close~", "~study.Closes~"},
		{"function without its package", "~RankLevers~", "~RankingTexts~"},
		{"function of another package", "~input.Read~", "~study.Read~"},
		{"misspelt package", "~study.Close~", "~stuyd.Close~"},
		{"method as a function", "~scr.Rules.Assess~", "~scr.Assess~"},
		{"method on the wrong type", "~Recipe.Build~", "~Settings.Build~"},
		{"type of another package", "~study.Settings.Precision~", "~alm.Settings.Precision~"},
		{"embedded field", "~alm.ModelPoint.Euro~", "~alm.Annuity.Euro~"},
		{"end of a chain", "~closing.Ratio.Sub(x)~", "~closing.Ratio.Minus(x)~"},
		{"private name", "~alm.Fund~", "~alm.productTables~"},
		{"name in the module grid", "~grid.Settings.Patience~", "~grid.Worker.Patience~"},
		{"name in the standard library", "~io.Reader~", "~io.Readr~"},
		{"command", "~solvency run~", "~solvency explain~"},
		{"flag of another command", "\n    solvency run -precision 0.5\n", "\n    solvency value -precision 0.5\n"},
		{"refused flag", "~solvency run -import f.csv~", "~solvency change -import f.csv~"},
		{"flag under go run", "~go run ./cmd/solvency init -points 9 b~", "~go run ./cmd/solvency run -points 9 b~"},
		{"flag alone", "~-no-merging~", "~-no-merge~"},
		{"value of a flag", "~-regime sii-2027~", "~-regime sii-2028~"},
		{"flag of the grid", "~solvency-grid work -cores 2~", "~solvency-grid work -workers 2~"},
		{"example", "~go run ./examples/own-rules~", "~go run ./examples/own-rule~"},
		{"benchmark of another package", "~go test -bench RatioError ./study~", "~go test -bench RatioError ./alm~"},
		{"column that no table has", "~load_euro~", "~load_euros~"},
		{"column of another table", "the column ~coupon~ of ~bonds~", "the column ~coupon~ of ~index_lines~"},
		{"parameter as a column", "the parameter ~tax_asset~", "the column ~tax_asset~"},
		{"column as a parameter", "the column ~tmg~", "the parameter ~tmg~"},
		{"table", "the table ~bonds~, ~bonds.csv~", "the table ~coupon~"},
		{"header", "\n    item,gross,net\n", "\n    item,gros,net\n"},
		{"name in a formula", "\n    x = share_fin·F\n", "\n    x = share_financial·F\n"},
		{"JSON key", "the JSON key ~own_funds~", "the JSON key ~ppb_limit~"},
		{"key in an object", `~{"value": 1}~`, `~{"valeur": 1}~`},
		{"flag of a test", "~go test ./study/input -update~", "~go test ./study/input -updated~"},
		{"key in a script", "~~~python\nr[\"ratio\"]\n~~~", "~~~python\nr[\"ratios_\"]\n~~~"},
		{"file", "~study/input~", "~study/inputs~"},
	} {
		check := func(text string) []string {
			return v.missingNames("docs/page.md", strings.ReplaceAll(text, "~", "`"))
		}
		if faults := check(c.right); faults != nil {
			t.Errorf("%s: %q is right, and got %q", c.fault, c.right, faults)
		}
		if faults := check(c.wrong); len(faults) != 1 {
			t.Errorf("%s: %q got %q, want one fault", c.fault, c.wrong, faults)
		}
	}
}
