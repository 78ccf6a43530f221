package experiment

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tcpcheck/tcpcheck/internal/yamlfile"
	"github.com/tcpcheck/tcpcheck/simulator"
)

type reader = func(yamlfile.Value) error

var (
	timeUnits = map[string]float64{"us": 1e3, "µs": 1e3, "ms": 1e6, "s": 1e9, "min": 60e9, "h": 3600e9}
	rateUnits = map[string]float64{"bps": 1, "kbps": 1e3, "Kbps": 1e3, "Mbps": 1e6, "Gbps": 1e9}
	byteUnits = map[string]float64{
		"B": 1, "kB": 1e3, "KB": 1e3, "MB": 1e6, "GB": 1e9, "KiB": 1 << 10, "MiB": 1 << 20, "GiB": 1 << 30,
	}
	packetUnits = map[string]float64{"packet": 1, "packets": 1, "segment": 1, "segments": 1}

	numberAndUnit = regexp.MustCompile(`^\s*(\d+(?:\.\d+)?)\s*(\pL+)\s*$`)
	call          = regexp.MustCompile(`^(\w+)\((.*)\)$`)
)

const (
	longest     = 1000 * time.Hour
	mostPackets = 1 << 20
	mostBytes   = 1 << 44
)

func quantity(text string, units map[string]float64, least, most float64) (float64, bool) {
	match := numberAndUnit.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	number, err := strconv.ParseFloat(match[1], 64)
	unit, known := units[match[2]]
	n := math.Round(number * unit)
	return n, err == nil && known && least <= n && n <= most
}

func parseTime(text string) (time.Duration, bool) {
	n, ok := quantity(text, timeUnits, 0, float64(longest))
	return time.Duration(n), ok
}

func readTime(into *time.Duration) reader {
	return yamlfile.Parsed(into, "a time with its unit (us, ms, s, min or h), such as 200ms, of at most 1000h", parseTime)
}

func readRate(into *simulator.Rate) reader {
	return yamlfile.Parsed(into, "a rate above zero with its unit (bps, kbps, Mbps or Gbps), such as 28.8kbps",
		func(text string) (simulator.Rate, bool) {
			n, ok := quantity(text, rateUnits, 1, 1e13)
			return simulator.Rate(n), ok
		})
}

func readTransfer(into *int64) reader {
	return yamlfile.Parsed(into, "a size above zero with its unit (B, kB, KiB, MB, MiB, GB or GiB), such as 100KiB",
		func(text string) (int64, bool) {
			n, ok := quantity(text, byteUnits, 1, mostBytes)
			return int64(n), ok
		})
}

func readPacketSize(into *int) reader {
	return yamlfile.Parsed(into, "a size with its unit, from 1B to 65535B", func(text string) (int, bool) {
		n, ok := quantity(text, byteUnits, 1, math.MaxUint16)
		return int(n), ok
	})
}

func readSize(into *simulator.Size) reader {
	return yamlfile.Parsed(into, "a size above zero with its unit, such as 7 packets or 10kB, of at most 1GiB or 1048576 packets",
		func(text string) (simulator.Size, bool) {
			if n, ok := quantity(text, packetUnits, 1, mostPackets); ok {
				return simulator.Packets(int(n)), !strings.Contains(text, ".")
			}
			n, ok := quantity(text, byteUnits, 1, 1<<30)
			return simulator.Bytes(int(n)), ok
		})
}

func readProbability(into *float64) reader { return yamlfile.Float(into, 0, 1) }

func readDistribution(into *simulator.Distribution) reader {
	return yamlfile.Parsed(into,
		"a time above zero such as 3s, or uniform(3s to 15s), exponential(3.5s) or geometric(2s at 0.3)",
		func(text string) (simulator.Distribution, bool) {
			d, ok := parseDistribution(text)
			return d, ok && d.Mean() > 0
		})
}

// parseDistribution has words between arguments, since YAML ends a value at a comma within braces.
func parseDistribution(text string) (simulator.Distribution, bool) {
	match := call.FindStringSubmatch(text)
	switch {
	case match == nil:
		d, ok := parseTime(text)
		return simulator.Fixed(d), ok
	case match[1] == "exponential":
		mean, ok := parseTime(match[2])
		return simulator.Exponential(mean), ok
	case match[1] == "uniform":
		from, to, _ := strings.Cut(match[2], " to ")
		least, leastOK := parseTime(from)
		most, mostOK := parseTime(to)
		return simulator.Uniform(least, most), leastOK && mostOK && least <= most
	case match[1] == "geometric":
		length, chance, _ := strings.Cut(match[2], " at ")
		period, ok := parseTime(length)
		p, err := strconv.ParseFloat(strings.TrimSpace(chance), 64)
		return simulator.Geometric(period, p), ok && err == nil && p > 0 && p <= 1
	}
	return simulator.Distribution{}, false
}

// readList replaces a list, so that an override never writes into the one that it overrides.
func readList[T any](into *[]T, read func(*T) reader) reader {
	return func(v yamlfile.Value) error {
		*into = nil
		return v.Items(func(item yamlfile.Value) error {
			var element T
			err := read(&element)(item)
			*into = append(*into, element)
			return err
		})
	}
}

func readOptional[T any](into **T, read func(*T) reader) reader {
	return func(v yamlfile.Value) error {
		*into = new(T)
		return read(*into)(v)
	}
}

func key(name string, read reader) yamlfile.Field { return yamlfile.Field{Key: name, Read: read} }

func mapping(fields ...yamlfile.Field) reader {
	return func(v yamlfile.Value) error { return v.Fields(fields...) }
}

// keep puts a value aside, to be read later.
func keep(into **yamlfile.Value) reader {
	return func(v yamlfile.Value) error {
		*into = &v
		return nil
	}
}

func skip(yamlfile.Value) error { return nil }
