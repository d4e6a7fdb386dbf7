//! The assembly between compiled code, which keeps its values in any register and its stack at any
//! alignment, and Rust, which follows the C convention.

use core::arch::{asm, global_asm};

global_asm!(
    r#"
    .macro begin name
        .globl \name
        .type \name, @function
    \name:
        .cfi_startproc
    .endm

    // Sets up a frame from which C can be called. If the stack is about to overflow, the probe
    // makes it do so here, and not with half a value printed.
    .macro align_stack
        test [rsp - 8192], al
        push rbp
        .cfi_def_cfa_offset 16
        .cfi_offset rbp, -16
        mov rbp, rsp
        .cfi_def_cfa_register rbp
        and rsp, -16
    .endm

    .macro back
        leave
        .cfi_def_cfa rsp, 8
        ret
        .cfi_endproc
    .endm

    // Calls `function(rax, rdx)`, and saves the registers that C may spoil. `r11` goes twice,
    // to keep the stack aligned.
    .macro routine name, function
        begin \name
        align_stack
        .irp register, rcx, rsi, rdi, r8, r9, r10, r11, r11
            push \register
        .endr
        mov rdi, rax
        mov rsi, rdx
        call \function
        .irp register, r11, r11, r10, r9, r8, rdi, rsi, rcx
            pop \register
        .endr
        back
    .endm

    // Calls `function(rdi)` as if it were compiled code, which keeps no register but `r15`.
    .macro intrinsic name, function
        begin \name
        align_stack
        call \function
        mov rdi, rax
        back
    .endm

    .text
    begin _start
        .cfi_undefined rip
        mov rdi, rsp
        call {start}
        mov rsp, rax
        mov r15, [rip + {nursery_end}]
        call garter.main
        call {finish}
        .cfi_endproc

    routine garter.print, {print}
    routine garter.write, {write}
    routine garter.write_char, {write_char}
    routine garter.input, {input}
    routine garter.fail, {fail}
    routine garter.fail_with, {fail_with}
    intrinsic garter.text, {text}
    intrinsic garter.spell, {spell}
    intrinsic garter.read_all, {read_all}
    intrinsic garter.pop, {pop}

    // Lays the registers out as `Registers`, so that the collector can update the roots among them.
    // `[rbp]` is the program's own `rbp`, which `align_stack` saved.
    begin garter.collect
        align_stack
        .irp register, r15, r14, r13, r12, r11, r10, r9, r8, rdi, rsi, [rbp], rbp, rbx, rdx, rcx, rax
            push \register
        .endr
        mov rdi, rsp
        call {collect}
        .irp register, rax, rcx, rdx, rbx, rax, [rbp], rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15
            pop \register
        .endr
        back

    // A function returns here if the collector put a barrier in the place of its return address.
    .globl garter.barrier
    garter.barrier:
        mov rax, [rip + {barriers_end}]
        sub rax, 16
        mov [rip + {barriers_end}], rax
        jmp [rax + 8]

    // The compiler expects libc to have these. Written in Rust, each might become a call to itself.
    .globl memcpy, memset, memcmp, bcmp, strlen
    memcpy:
        mov rax, rdi
        mov rcx, rdx
        rep movsb
        ret
    memset:
        mov r8, rdi
        mov eax, esi
        mov rcx, rdx
        rep stosb
        mov rax, r8
        ret
    memcmp:
    bcmp:
        xor eax, eax
        mov rcx, rdx
        repe cmpsb
        seta al
        sbb eax, 0
        ret
    strlen:
        or rcx, -1
        xor eax, eax
        repne scasb
        not rcx
        lea rax, [rcx - 1]
        ret
    "#,
    start = sym super::start,
    finish = sym super::finish,
    print = sym super::print_line,
    write = sym super::write,
    write_char = sym super::write_char,
    input = sym super::read_int,
    fail = sym super::fail,
    fail_with = sym super::fail_with,
    text = sym super::text,
    spell = sym super::spell,
    read_all = sym super::read_all,
    pop = sym super::pop,
    collect = sym super::collect,
    nursery_end = sym super::heap::FIRST_HEAP_POINTER,
    barriers_end = sym super::stack::BARRIERS_END,
);

/// Rust aligns the stack for inline assembly only on the assumption that its caller did.
#[inline(always)]
pub fn stack_is_aligned() -> bool {
    let stack_pointer: usize;
    // SAFETY: it only reads a register.
    unsafe { asm!("mov {}, rsp", out(reg) stack_pointer) };
    stack_pointer.is_multiple_of(16)
}
