package study

// progressSteps is the total that a progress callback sees.
const progressSteps = 1000

// A meter joins the progress of two stages into that of one run.
type meter struct {
	report func(done, total int) // may be nil
	split  int                   // steps that go to the first stage
	done   int

	// twice says that both stages come again, shorter, for the risk margin. valued is set
	// once the second stage has run, and again once the first has started anew.
	twice, valued, again bool
}

// choiceShare returns the steps of a closing that go to choosing the groups to shock,
// from the usual number of runs in each stage.
func choiceShare(scenarios int) int {
	const choiceRuns, closingRuns = 7, 16
	choice := float64(choiceRuns * choiceScenarios)
	return int(progressSteps * choice / (choice + closingRuns*float64(max(scenarios, 0))))
}

func (m *meter) first(done, total int) {
	m.again = m.twice && m.valued
	m.within(0, m.split, done, total)
}

func (m *meter) second(done, total int) {
	m.valued = true
	m.within(m.split, progressSteps-1, done, total)
}

func (m *meter) finish() { m.reach(progressSteps) }

func (m *meter) within(from, to, done, total int) {
	const firstPass = 0.72 // its usual share of the time
	step := float64(from) + float64(to-from)*float64(done)/float64(max(total, 1))
	switch {
	case m.again:
		step = firstPass*progressSteps + (1-firstPass)*step
	case m.twice:
		step *= firstPass
	}
	m.reach(int(step))
}

func (m *meter) reach(step int) {
	if m.report != nil && step > m.done {
		m.done = step
		m.report(step, progressSteps)
	}
}
