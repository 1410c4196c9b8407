package alm

import "fmt"

// String gives the main present values.
func (f Figures) String() string {
	return fmt.Sprintf("assets %v, best estimate %v (discretionary %v), PVFP %v, leak %v", f.Assets, f.BestEstimate, f.Discretionary, f.PVFP, f.Leak)
}
