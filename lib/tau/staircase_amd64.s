//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func locateVector(s *staircase, keys []float64, indices []int32) int
TEXT ·locateVector(SB), NOSPLIT, $0-64
	MOVQ         s+0(FP), AX
	MOVBLZX      staircase_ring(AX), R10
	VBROADCASTSD staircase_scale(AX), Y1
	MOVQ         keys_base+8(FP), SI
	MOVQ         keys_len+16(FP), DX
	MOVQ         indices_base+32(FP), DI
	ANDQ         $-4, DX
	XORL         CX, CX

next:
	CMPQ    CX, DX
	JEQ     done
	VMOVUPD (SI)(CX*8), Y0
	TESTL   R10, R10
	JNZ     scale
	VSQRTPD Y0, Y0

scale:
	VMULPD      Y1, Y0, Y0
	VCVTTPD2DQY Y0, X0
	VMOVDQU     X0, (DI)(CX*4)
	ADDQ        $4, CX
	JMP         next

done:
	MOVQ CX, ret+56(FP)
	VZEROUPPER
	RET

// No store's address depends on a comparison, since later loads may have to
// wait until it is known.

// func addVector(s *staircase, keys, weights []float64, indices []int32) int
TEXT ·addVector(SB), NOSPLIT, $0-88
	MOVQ   s+0(FP), AX
	MOVQ   staircase_buckets(AX), R8
	MOVQ   staircase_floors(AX), R9
	VMOVSD staircase_limit(AX), X13
	MOVQ   keys_base+8(FP), SI
	MOVQ   keys_len+16(FP), R13
	MOVQ   weights_base+32(FP), DI
	MOVQ   indices_base+56(FP), R10
	LEAQ   ·oneSlot(SB), R12
	LEAQ   ·after(SB), R14
	XORL   CX, CX

next:
	CMPQ         CX, R13
	JEQ          done
	VBROADCASTSD (SI)(CX*8), Y0
	MOVL         (R10)(CX*4), BX
	VBROADCASTSD (R9)(BX*8), Y1 // the floor
	MOVL         BX, DX
	SHLQ         $7, BX
	ADDQ         R8, BX         // the bucket
	MOVL         (4*const_lookAhead)(R10)(CX*4), AX
	LEAQ         (R9)(AX*8), R11
	PREFETCHT0   (R11)
	SHLQ         $7, AX
	PREFETCHT0   (R8)(AX*1)
	PREFETCHT0   64(R8)(AX*1)

	// Y6: the weight plus the highest of the floor and the steps below the key.
	VMOVUPD      (BX), Y8
	VMOVUPD      32(BX), Y9
	VPCMPGTQ     Y8, Y0, Y2
	VPCMPGTQ     Y9, Y0, Y3
	VMOVUPD      64(BX), Y4
	VMOVUPD      96(BX), Y5
	VANDPD       Y2, Y4, Y6
	VANDPD       Y3, Y5, Y7
	VMAXPD       Y6, Y7, Y6
	VPERM2F128   $1, Y6, Y6, Y7
	VMAXPD       Y6, Y7, Y6
	VSHUFPD      $5, Y6, Y6, Y7
	VMAXPD       Y6, Y7, Y6
	VMAXPD       Y6, Y1, Y6
	VBROADCASTSD (DI)(CX*8), Y7
	VADDPD       Y6, Y7, Y6
	VUCOMISD     X13, X6
	JHI          done

	// A slot is free if it is no higher than the floor (below the key) or the
	// new step (elsewhere). Empty those, and put the new step in the first.
	VBLENDVPD Y2, Y1, Y6, Y2
	VBLENDVPD Y3, Y1, Y6, Y3
	VCMPPD    $2, Y2, Y4, Y2
	VCMPPD    $2, Y3, Y5, Y3
	VMOVMSKPD Y2, AX
	VMOVMSKPD Y3, R11
	SHLL      $4, R11
	ORL       R11, AX
	JZ        done
	TZCNTL    AX, AX
	SHLL      $6, AX
	VMOVUPD   (R12)(AX*1), Y10
	VMOVUPD   32(R12)(AX*1), Y11
	VANDNPD   Y4, Y2, Y4
	VANDNPD   Y5, Y3, Y5
	VBLENDVPD Y10, Y0, Y8, Y8
	VBLENDVPD Y11, Y0, Y9, Y9
	VBLENDVPD Y10, Y6, Y4, Y4
	VBLENDVPD Y11, Y6, Y5, Y5
	VMOVUPD   Y8, (BX)
	VMOVUPD   Y9, 32(BX)
	VMOVUPD   Y4, 64(BX)
	VMOVUPD   Y5, 96(BX)
	INCQ      CX

	// Raise the floors in whole blocks of four, which a later load can take
	// straight from these stores.
	MOVL    DX, AX
	ANDL    $3, AX
	SUBL    AX, DX
	LEAQ    (R9)(DX*8), DX
	SHLL    $5, AX
	VANDPD  (R14)(AX*1), Y6, Y2
	VMAXPD  (DX), Y2, Y2
	VMOVUPD Y2, (DX)

raise:
	VUCOMISD 88(DX), X6
	VMAXPD   32(DX), Y6, Y2
	VMAXPD   64(DX), Y6, Y3
	VMOVUPD  Y2, 32(DX)
	VMOVUPD  Y3, 64(DX)
	JLS      next
	ADDQ     $64, DX
	JMP      raise

done:
	MOVQ CX, ret+80(FP)
	VZEROUPPER
	RET
