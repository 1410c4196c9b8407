// Package curve builds risk-free term structures.
package curve
