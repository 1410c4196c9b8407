//go:build !amd64

package alm

func vectorKernels() []*kernels { return nil }
