package mathtext

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

const (
	relations = "=<>≤≥≈≠∼≃≡∝∈→←≪≫"
	operators = "+−±∓×·÷"

	subscripts       = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
	subscriptBases   = "0123456789+−=()aehijklmnoprstuvx"
	superscripts     = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿᵀ"
	superscriptBases = "0123456789+−=()inT"

	macron = '\u0304'
)

// translate returns the character of to that stands where r does in from.
func translate(r rune, from, to string) (rune, bool) {
	i := strings.IndexRune(from, r)
	if i < 0 {
		return 0, false
	}
	return []rune(to)[utf8.RuneCountInString(from[:i])], true
}

// symbols maps the name of a command to its character.
var symbols = sync.OnceValue(func() map[string]rune {
	fields := strings.Fields(`
		alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta ϑ
		iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ
		chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ
		Psi Ψ Omega Ω le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ sim ∼ simeq ≃ equiv ≡ propto ∝
		in ∈ to → rightarrow → leftarrow ← ll ≪ gg ≫ pm ± mp ∓ times × cdot · div ÷ ast ∗ star ⋆
		circ ∘ infty ∞ partial ∂ nabla ∇ sum ∑ prod ∏ int ∫ ell ℓ top ⊤ perp ⊥ prime ′
		ldots … dots … cdots ⋯ langle ⟨ rangle ⟩ vert | lvert | rvert | mid | Vert ‖ lVert ‖
		rVert ‖ | ‖ { { } } $ $ % % & & # # _ _ ^ ^ \ \`)
	m := make(map[string]rune, len(fields)/2)
	for pair := range slices.Chunk(fields, 2) {
		m[pair[0]], _ = utf8.DecodeRuneInString(pair[1])
	}
	return m
})

var (
	accents = map[string]rune{"bar": macron, "overline": macron, "hat": '\u0302', "widehat": '\u0302', "tilde": '\u0303', "dot": '\u0307'}
	spaces  = map[string]float64{",": 0.17, ":": 0.22, ";": 0.28, " ": 0.25, "!": -0.17, "quad": 1, "left": 0, "right": 0}
	fonts   = map[string]style{
		"mathrm": 0, "operatorname": 0, "mathsf": 0, "mathit": italic, "mathcal": italic,
		"mathbf": bold, "mathbb": bold, "boldsymbol": bold | italic, "bm": bold | italic,
	}
	functions = []string{"log", "ln", "exp", "min", "max", "lim", "sin", "cos", "tan", "arg", "det"}
)

// TakesArgument reports whether braces after the named command belong to it.
func TakesArgument(command string) bool {
	_, font := fonts[command]
	return font || accents[command] != 0 || command == "text" || command == "sqrt" || command == "frac"
}

// command reads what follows a backslash.
func (p *parser) command() atom {
	name := p.commandName()
	if r, ok := symbols()[name]; ok {
		return p.letter(r)
	}
	if mark, ok := accents[name]; ok {
		return accented(p.argument(), mark)
	}
	if space, ok := spaces[name]; ok {
		return atom{space: space}
	}
	if font, ok := fonts[name]; ok {
		outer := p.font
		p.font = &font
		defer func() { p.font = outer }()
		return atom{group: p.argument()}
	}
	switch {
	case name == "text":
		return p.text()
	case name == "sqrt":
		return atom{group: []atom{{char: '√'}, bracketed(p.argument())}}
	case name == "frac":
		return atom{group: []atom{bracketed(p.argument()), {char: '/'}, bracketed(p.argument())}}
	case slices.Contains(functions, name):
		word := upright(name)
		if len(p.rest) > 0 && !strings.ContainsRune("_^(}", p.rest[0]) {
			word = append(word, atom{space: 0.17})
		}
		return atom{group: word}
	}
	p.fail(`\%s is not a known command; type the character itself, or see docs/plots.md`, name)
	return atom{group: upright(`\` + name)}
}

func (p *parser) commandName() string {
	n := 0
	for n < len(p.rest) && ('a' <= p.rest[n] && p.rest[n] <= 'z' || 'A' <= p.rest[n] && p.rest[n] <= 'Z') {
		n++
	}
	if n == 0 && len(p.rest) > 0 {
		return string(p.next())
	}
	name := string(p.rest[:n])
	p.rest = p.rest[n:]
	return name
}

// text reads the argument of \text, which keeps its spaces.
func (p *parser) text() atom {
	end := slices.Index(p.rest, '}')
	if !p.peek('{') || end < 0 {
		p.fail(`\text lacks its braces; write \text{words}`)
		return atom{group: upright(`\text`)}
	}
	after := p.rest[end+1:]
	p.rest = p.rest[1:end]
	group := p.plain()
	p.rest = after
	return atom{group: group}
}

func upright(word string) []atom {
	var atoms []atom
	for _, r := range word {
		atoms = append(atoms, atom{char: r})
	}
	return atoms
}

func accented(atoms []atom, mark rune) atom {
	if len(atoms) == 1 && atoms[0].sub == nil && atoms[0].sup == nil {
		atoms[0].accents = append(atoms[0].accents, mark)
		return atoms[0]
	}
	return atom{group: atoms, accents: []rune{mark}}
}

func bracketed(atoms []atom) atom {
	if len(atoms) > 1 {
		atoms = slices.Concat(upright("("), atoms, upright(")"))
	}
	return atom{group: atoms}
}
