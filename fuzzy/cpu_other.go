//go:build !amd64

package fuzzy

func vectorKernels() []*kernels { return nil }
