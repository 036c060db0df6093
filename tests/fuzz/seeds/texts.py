"""Inputs that are text, and the words that mutation should know."""

import re
from pathlib import Path

BATCHES = [
    "@echo off\nset a=%1\nif %a%==one.txt goto end\necho no\n:end\nshift\necho %0 %1 %%%a%\nset",
    "if not exist x.bat echo echo %%1 >x.bat\ncall x one\nfor %%f in (*.* a b) do if exist %%f type %%f\nx two",
    "filter <one.txt | filter >>out\nif errorlevel 5 echo five\ndir | filter\ncommand /e:512 /c ver\nlh filter\nexit 3",
    "copy one.txt+sub\\*.c /a all /b /v\ncopy con typed\ncopy *.txt a:*.bak\nren *.txt ?x*.old\ndel *.* /p",
    "dir /s /w /p /a:-d /o:-sn\ndir a: /b /l\ndir b:\ndir d:\\sub\nvol a:\ntype d:one.txt\ntype b:one.txt;secret /p",
    "md a:new\ncd a:new\na:\ncd ..\nrd new\ntruename ..\\x\nb:\ndel *.*\ncd n:=c:\\sub\nuser 3",
    "prompt $p$g$d$t$v$n$e[1m$_$h\npath c:\\;a:\npath\ndate 2-3-94\ntime 4:05p\ndate\ntime\nchcp 850\ncls\npause",
    "break on\nverify\nappend c:\\sub /x\nassign e=c\nctty nul\nslice 3\ncomsize=64\naddmem 1\nrem é\ndir /?",
]

KEY_SCRIPTS = [
    "echo é{Enter}{wait é}dir o{Tab}{Home}{Ctrl+Right}{Del}{Ins}x{Ctrl+W}{Esc}{Up}{F3}\n{quit}",
    "{move 1,1}{click 5,2}{doubleclick 10,20px}{rightclick 80,25}{drag 1,1 9,9}{sleep 0.1}{swap}{swap A: 1}",
    "{{}{}}{@}{Alt+F}{Ctrl+Shift+F10}{Alt}{Ctrl+C}{PgUp}{wait {x}}",
]

GDB_SESSIONS = [
    "qSupported:swbreak+\nqAttached\nqXfer:features:read:target.xml:0,fff\nHg0\n?\ng\nm400,10\nM500,2:abcd\nD",
    "P0=01000000\nP8=00010000\nPa=00100000\nP10=00000000000000000000\ns\n!+\nS05\n!\3\n!$g#00\nk",
    "Z2,30000,4000\nZ3,400,2\nZ4,0,400\nZ0,f0000,1\nZ1,1000,1\nc\n!\3\ng\nz4,0,400\nz0,f0000,1\nc\ng\nc",
    "qRcmd," + b"starts on".hex() + "\nZ4,1000,4000\n" + "c\n!+\n" * 40 + "g\nPb=0f000000\nm0,4\ns\nc",
]

TERMINAL_INPUTS = [
    "aé漢\r\x7f\0\33x\33\33[A\33OP\33[1;5C\33[15~\33[[A\33[11^\33[Z\33".encode(),
    b"\33[97;5u\33[97:65;2:3u\33[57441;2u\33[27;5;9~\33[57399u\33[1;1:2A",
    b"\33[<0;10;5M\33[<35;1;1m\33[<64;2;2M\33[M !!\33[I",
    b"\33[200~one\r\ntwo\33[201~\x1dq\x1dcx\x1d1\x1d\x1d\x1d\33[A",
    b"\33[6;16;8t\33[?1;0;16S\33[?2;0;640;480S\33_Gi=1;OK\33\\\33[?62;4c",
    "text\n\x1amore".encode("utf-16"),
]


def encodings(texts: list[str]) -> list[bytes]:
    return [text.encode() for text in texts] + [texts[0].encode("utf-16"), texts[0].encode("utf-8-sig")]


def batches() -> list[bytes]:
    return encodings([text.replace("\n", "\r\n") for text in BATCHES])


def key_scripts() -> list[bytes]:
    return encodings(KEY_SCRIPTS)


def gdb_sessions() -> list[bytes]:
    return [text.encode() for text in GDB_SESSIONS]


def words(pattern: str, texts: list[str], more: str) -> list[bytes]:
    return sorted({word.encode() for word in re.findall(pattern, "\n".join(texts)) + more.split(" ")})


def dictionaries() -> dict[str, list[bytes]]:
    commands = [file.stem + " " for file in Path(__file__).parents[3].glob("src/shell/commands/*.cpp")]
    return {
        "batch": words(r"[^\s]{1,20} ?", BATCHES + commands,
                       "\r\n nul con prn aux clock$ com1 z: ... %% \x1a 4294967296"),
        "keys": words(r"{[^ }]+[ }]", KEY_SCRIPTS, "Ctrl+ Alt+ Shift+ px {Left} {End} {Backspace} {F1} {Down} {Pause}"),
        "gdb": words(r"\n\w\w?", GDB_SESSIONS, "ffffffff fffffff0 10fff0 a0000 ,4000 \nc\n!+\n"),
        "terminal": words(r"\x1b[^\x1b]{1,12}", [text.decode("latin-1") for text in TERMINAL_INPUTS],
                          "\33[ \33O ; : 4294967295 65535 32767 \ufeff"),
        "cpm": [b"\x20LABEL", b"\x21", b"\xE5" * 4, b"CMD"],
        "fat": [b"\xFF\x0F", b"\xF7\xFF", b"\xFF\xFF\xFF\x0F", b".          ", b"..         ", b"RRaA", b"rrAa"],
        "iso": [b"CD001", b"CDROM", b"%/E", b"SP\7\1\xBE\xEF", b"NM", b"CE\x1c\1", b"CL", b"RE", b"ST", b";1"],
    }
