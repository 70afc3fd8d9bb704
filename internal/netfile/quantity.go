package netfile

import (
	"regexp"
	"slices"
	"strings"
)

// A quantity is what the name of a column says about its numbers.
type quantity int

const (
	unknown     quantity = iota
	probability          // from 0 to 1
	weight               // larger is stronger
	amount               // a weight if there is no better one
	etx                  // transmissions per delivery
	loss                 // 1 minus a probability
	cost                 // larger is weaker
	signal               // a level, mostly in dB
	label                // not a measure of the link at all
)

func (q quantity) isWeight() bool { return q == probability || q == weight }

// quantityWords is ordered so that "loss probability" is a loss, and "signal
// strength" a signal.
var quantityWords = []struct {
	quantity quantity
	words    wordSet
}{
	{signal, words(`rssi rss rsrp snr sinr lqi db dbm signal pathloss attenuation gain pegel dämpfung`)},
	{etx, words(`etx`)},
	{loss, words(`loss lost plr ber bler fer error errors failure fail drop outage packetloss lossrate perte perdita perda pérdida потери`)},
	{cost, words(`distance dist length len cost costs delay latency rtt jitter hops metric km miles metres meters ms resistance
		duration traveltime pvalue entfernung abstand distanz länge kosten longueur coût distancia distanza longitud costo coste
		afstand расстояние длина 距离 距離`)},
	{weight, words(`weight weights wt edgeweight gewicht poids peso waga vikt ağırlık вес 权重 重み 가중치`)},
	{label, words(`id key index idx unnamed row no nr time timestamp timeset ts date datetime year month day start end label
		name type kind class category group color colour channel port layer comment note notes description datum zeit jahr
		fecha kanal`)},
	{amount, words(`count counts num number n freq frequency occurrences interactions messages calls packets amount volume
		flow traffic capacity bandwidth throughput score similarity anzahl`)},
	{probability, words(`pdr prr psr p prob probability reliability delivery success reception quality lq linkquality
		availability deliveryratio successrate wahrscheinlichkeit qualität zustellrate probabilité qualité probabilidad calidad
		probabilità probabilidade вероятность 概率 確率`)},
	{weight, words(`w value val strength conductance wert stärke valeur valor valore waarde значение 值`)},
}

// lossStems are found inside a word, since their languages write compounds as one.
var lossStems = strings.Fields(`verlust fehlerrate fehlerquote ausfall verlies 丢包 误码 損失`)

// plainProbabilities outweigh a label beside them, as in "pdr_channel_26".
var plainProbabilities = words(`pdr prr psr reliability probability`)

// packetErrorRate is PER, but not the word in "calls per day".
var packetErrorRate = regexp.MustCompile(`(?i)(\A|\PL)per\PL*\z`)

func quantityOf(name string) quantity {
	parts := wordsOf(name)
	has := func(set wordSet) bool { return slices.ContainsFunc(parts, func(word string) bool { return set[word] }) }
	if packetErrorRate.MatchString(name) || slices.ContainsFunc(lossStems, func(stem string) bool { return strings.Contains(parts[0], stem) }) {
		return loss
	}
	for _, q := range quantityWords {
		if has(q.words) && (q.quantity != label || !has(plainProbabilities)) {
			return q.quantity
		}
	}
	return unknown
}

var percentWords = words(`percent percentage pct perc prozent pourcentage porcentaje percentuale процент`)

func saysPercent(name string) bool {
	return strings.ContainsAny(name, "%％") || slices.ContainsFunc(wordsOf(name), func(word string) bool { return percentWords[word] })
}
