/* An overlap_counter named COUNTER_NAME, on registers of COUNTER_BYTES, for COUNTER_TARGET. It is
 * included once for each. Counter k of a block has the faults whose overlap is above k. */

static COUNTER_TARGET void COUNTER_NAME(const sparse_sets *rows, column lit,
                                        const fault_block *open, fault_block *counters,
                                        uint8_t *most)
{
    typedef uint32_t lanes __attribute__((vector_size(COUNTER_BYTES), aligned(8), may_alias));
    enum {
        PARTS = sizeof(fault_block) / COUNTER_BYTES
    };
    const uint32_t *starts = rows->starts;
    const uint32_t *places = rows->places;
    const lanes *blocks = (const lanes *)rows->blocks;
    for (const uint32_t *d = lit.symptoms; d < lit.symptoms + lit.count; d++)
        for (size_t at = starts[*d] * (size_t)PARTS; at < starts[*d + 1] * (size_t)PARTS; at++) {
            size_t place = places[at / PARTS] * (size_t)PARTS + at % PARTS;
            lanes *counter = (lanes *)counters + place * MOST_OVERLAP;
            lanes row = blocks[at] & ((const lanes *)open)[place];
#pragma GCC unroll 8
            for (size_t k = MOST_OVERLAP - 1; k > 0; k--)
                counter[k] |= counter[k - 1] & row;
            counter[0] |= row;
        }
    for (const uint32_t *d = lit.symptoms; d < lit.symptoms + lit.count; d++) {
        lanes reached = {0};
        for (size_t at = starts[*d] * (size_t)PARTS; at < starts[*d + 1] * (size_t)PARTS; at++) {
            size_t place = places[at / PARTS] * (size_t)PARTS + at % PARTS;
            const lanes *counter = (const lanes *)counters + place * MOST_OVERLAP;
#pragma GCC unroll 8
            for (size_t k = 0; k < MOST_OVERLAP; k++)
                reached |= (lanes)((counter[k] & blocks[at]) != 0) & (1U << k);
        }
        uint32_t levels = 0;
        for (size_t i = 0; i < sizeof reached / sizeof levels; i++)
            levels |= reached[i];
        *most++ = (uint8_t)__builtin_ctz(~levels);
    }
    for (const uint32_t *d = lit.symptoms; d < lit.symptoms + lit.count; d++)
        for (size_t at = starts[*d]; at < starts[*d + 1]; at++)
#pragma GCC unroll 24
            for (size_t k = 0; k < (size_t)MOST_OVERLAP * PARTS; k++)
                ((lanes *)counters)[places[at] * (size_t)MOST_OVERLAP * PARTS + k] = (lanes){0};
}

#undef COUNTER_NAME
#undef COUNTER_BYTES
#undef COUNTER_TARGET
