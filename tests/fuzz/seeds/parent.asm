; Loads SUBJECT.EXE as an overlay, then runs it, then loads it as a debugger would.

org 0x100

%macro exec 2
    mov ax, 0x4B00 + %1
    mov bx, %2
    mov dx, name
    int 0x21
%endmacro

    mov sp, 0x1000
    mov ah, 0x4A
    mov bx, 0x100
    int 0x21
    exec 3, overlay
    exec 0, parameters
    exec 1, parameters
    mov ax, 0x4C00              ; the first time, this ends the child
    int 0x21

name: db "SUBJECT.EXE", 0
overlay: dw 0x5000, 0x5000
parameters: times 11 dw 0
