//go:build !purego

#include "textflag.h"

// func exponentialsWithin(s *Stream, block []float64, mean float64) (n int, layer uint64, x float64)
//
// A Stream begins with the low and the high word of its generator's state.
TEXT ·exponentialsWithin(SB), NOSPLIT, $0-64
	MOVQ  s+0(FP), CX
	MOVQ  0(CX), AX                // the low word
	MOVQ  8(CX), BX                // the high word
	MOVQ  block_base+8(FP), DI
	MOVSD mean+32(FP), X0
	MOVQ  $0x4385df649fccf645, R8  // the multiplier
	MOVQ  $0x2360ed051fc65da4, R9
	MOVQ  $0x14057b7ef767814f, R10 // the increment
	MOVQ  $0x5851f42d4c957f2d, R11
	LEAQ  ·layerStep(SB), R12
	LEAQ  ·layerWidth(SB), R13
	XORL  SI, SI                   // n
	JMP   test

next:
	// The state times the multiplier, plus the increment.
	MOVQ  AX, CX
	IMULQ R9, CX
	IMULQ R8, BX
	MULQ  R8
	ADDQ  CX, BX
	ADDQ  R11, BX
	ADDQ  R10, AX
	ADCQ  DX, BX

	// Its two words, mixed and rotated, give a layer and a point.
	MOVQ     BX, DX
	MOVQ     BX, CX
	XORQ     AX, DX
	SHRQ     $58, CX
	RORQ     CL, DX
	MOVBLZX  DL, CX
	SHRQ     $11, DX
	XORPS    X1, X1
	CVTSQ2SD DX, X1
	MULSD    (R12)(CX*8), X1
	UCOMISD  8(R13)(CX*8), X1
	JCC      done

	MULSD X0, X1
	MOVSD X1, (DI)(SI*8)
	INCQ  SI

test:
	CMPQ SI, block_len+16(FP)
	JLT  next

done:
	MOVQ  SI, n+40(FP)
	MOVQ  CX, layer+48(FP)
	MOVSD X1, x+56(FP)
	MOVQ  s+0(FP), CX
	MOVQ  AX, 0(CX)
	MOVQ  BX, 8(CX)
	RET
