package risk

import "fmt"

// A Node is one named figure of a result, with the figures that it comes from.
type Node struct {
	Name  string `json:"name"`  // stable key, unique among siblings, such as "lapse_mass"
	Label string `json:"label"` // for people, such as "Mass lapse"
	Estimate

	// Net is the charge once discretionary benefits have reacted, where the figure
	// has such a form. The node's own value is then the gross charge.
	Net *Estimate `json:"net,omitempty"`

	Unit     Unit   `json:"unit,omitempty"`
	Formula  string `json:"formula,omitempty"` // how the figure follows from its children or inputs
	Source   string `json:"source,omitempty"`  // article of law or paragraph
	Children []Node `json:"children,omitempty"`
}

// A Unit says how to read a figure.
type Unit string

// The units of a [Node].
const (
	Amount Unit = ""      // money
	Rate   Unit = "rate"  // a decimal: 1.8 is 180%
	Years  Unit = "years" // a duration
	Code   Unit = "code"  // a whole number that stands for an answer, in a template
)

// Find returns the first node with the given name, n included, nearest levels first.
// Each further name is looked for below the node found so far.
func (n Node) Find(names ...string) (Node, bool) {
	if len(names) == 0 {
		return n, true
	}
	for queue := []Node{n}; len(queue) > 0; queue = queue[1:] {
		if queue[0].Name == names[0] {
			return queue[0].Find(names[1:]...)
		}
		queue = append(queue, queue[0].Children...)
	}
	return Node{}, false
}

// JackknifeTree is [Jackknife] for a whole tree. It calls build for each sample
// k = 0..batches and returns tree 0 with a standard error on every figure. The trees
// must have the same shape: list rival scenarios whether or not they are retained.
func JackknifeTree(batches int, build func(k int) (Node, error)) (Node, error) {
	if batches < 2 {
		return build(0)
	}
	trees := make([]Node, batches+1)
	for k := range trees {
		var err error
		if trees[k], err = build(k); err != nil {
			return Node{}, err
		}
	}
	return mergeSamples(trees)
}

func mergeSamples(samples []Node) (Node, error) {
	n := samples[0]
	for k, s := range samples {
		if s.Name != n.Name || len(s.Children) != len(n.Children) || (s.Net == nil) != (n.Net == nil) {
			return Node{}, fmt.Errorf("risk: node %q has another shape in jackknife sample %d", n.Name, k)
		}
	}
	batches := len(samples) - 1
	n.Estimate = Jackknife(batches, func(k int) float64 { return samples[k].Value })
	if n.Net != nil {
		n.Net = new(Jackknife(batches, func(k int) float64 { return samples[k].Net.Value }))
	}
	n.Children = nil
	column := make([]Node, len(samples))
	for i := range samples[0].Children {
		for k := range samples {
			column[k] = samples[k].Children[i]
		}
		child, err := mergeSamples(column)
		if err != nil {
			return Node{}, err
		}
		n.Children = append(n.Children, child)
	}
	return n, nil
}

// String returns the label and the figure, without the children.
func (n Node) String() string { return n.Label + ": " + n.Estimate.String() }
