#!/usr/bin/env bash
# Compiles a two-column page with the figure of example-paper.toml, as PDF and as
# PGF, and its table. Needs pdflatex with pgf and booktabs, and pdftotext (Debian:
# texlive-latex-base, texlive-latex-recommended, texlive-pictures, poppler-utils).
#
#   latex-test.sh [DIR]
#
# With DIR, it keeps page.tex, page.pdf and page.png there.
set -euo pipefail
root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)

fail() {
  echo "latex-test.sh: $*" >&2
  exit 1
}

for tool in pdflatex pdftotext; do
  command -v "$tool" >/dev/null || fail "$tool is not on the PATH; the top of this script lists the packages"
done

tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
dir=${1:-$tmp}
go -C "$root" build -buildvcs=false -o "$tmp/runexp" ./cmd/runexp
mkdir -p -- "$dir"
CDPATH='' cd -- "$dir"
"$tmp/runexp" run "$root/configs/examples/example-paper.toml" --no-cache --strict --format pdf,pgf --out out

# The widths are those of IEEE's journals.
cat >page.tex <<'TEX'
\documentclass[twocolumn,10pt]{article}
\usepackage[letterpaper,textwidth=7.16in,columnsep=0.16in,textheight=9.6in]{geometry}
\usepackage{booktabs,graphicx,pgf}
\pagestyle{empty}
\begin{document}
\twocolumn[{%
  \centering\includegraphics{out/example-paper.pdf}\par The figure as PDF, with its own fonts.\par\bigskip
  \input{out/example-paper.pgf}\par The figure as PGF, with the fonts of the document.\par\bigskip}]
\input{out/example-paper.tex}
\newcount\sentences
\loop Table~\ref{tab:example-paper} gives the last values of the curves in panel~(a) of the figure above.
  \advance\sentences 1 \ifnum\sentences<14 \repeat
\end{document}
TEX

for _ in 1 2; do # the second pass resolves the reference
  pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape page.tex >/dev/null || fail "$(tail -n 20 page.log)"
done
! grep -E '^Overfull|Missing character|LaTeX (Font )?Warning' page.log || fail "LaTeX complains about the page"
grep -q '^Output written on page.pdf (1 page,' page.log || fail "the result is not one page"

# The PDF's letters are outlines, so these come from the PGF and the table.
text=$(pdftotext page.pdf -)
for words in '(a) Mean error' '(b) Each run' 'poor links' '5%' 'Table 1: The estimate' '±'; do
  [[ $text == *"$words"* ]] || fail "the page lacks \"$words\""
done
pdftoppm -r 150 -png -singlefile page.pdf page
echo "latex-test.sh: the page compiles"
