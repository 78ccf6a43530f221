package explorer

import (
	"runtime/metrics"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/shirou/gopsutil/v4/mem"
)

// defaultMemory is three quarters of what the machine had free when first asked, or of a container's limit.
var defaultMemory = sync.OnceValue(func() int64 {
	free := uint64(2 << 30) // where the system does not say
	if machine, err := mem.VirtualMemory(); err == nil && machine.Available > 0 {
		free = machine.Available
	}
	if container, err := memlimit.FromCgroup(); err == nil && container > 0 {
		free = min(free, container)
	}
	return int64(free / 4 * 3)
})

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
