// Package esg generates economic scenarios.
package esg
