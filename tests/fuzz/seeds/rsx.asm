; The code of an RSX that passes each call on.

    jmp strict near entry
    db 0xFF                     ; it goes with its program
next: dd 0
    db "OTHER   "
    times 16 db 0
entry:
    jmp far [cs:next]
