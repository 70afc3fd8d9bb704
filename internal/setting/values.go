package setting

// Values holds the keys that were set, by name. The others have their defaults.
type Values map[string]Value

// Has reports whether k was set, or an entry of it.
func (v Values) Has(k *Key) bool {
	if k.Type == Table {
		return len(v.Entries(k)) > 0
	}
	_, ok := v[k.Name]
	return ok
}

// Get returns the value of k, or its default. That of a Table is its entries as
// a JSON object, in the order of their names.
func (v Values) Get(k *Key) Value {
	if k.Type == Table {
		return Word(v.object(k))
	}
	if value, ok := v[k.Name]; ok {
		return value
	}
	return k.Default
}

// Float returns the value of a Float key.
func (v Values) Float(k *Key) float64 { return v.Get(k).Number }

// Int returns the value of an Int key.
func (v Values) Int(k *Key) int { return int(v.Get(k).Number) }

// Bool returns the value of a Bool key.
func (v Values) Bool(k *Key) bool { return v.Get(k).Number != 0 }

// Text returns the value of a Text, Choice or Path key.
func (v Values) Text(k *Key) string { return v.Get(k).Text }

// Words returns the value of a Words key.
func (v Values) Words(k *Key) []string { return v.Get(k).Words() }
