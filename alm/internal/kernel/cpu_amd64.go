package kernel

import "golang.org/x/sys/cpu"

// vectorKernels returns the vector forms that this processor runs, the fastest last.
func vectorKernels() (forms []*kernels) {
	if cpu.X86.HasAVX2 {
		forms = append(forms, avx2Kernels())
	}
	if cpu.X86.HasAVX512F {
		forms = append(forms, avx512Kernels())
	}
	return forms
}
