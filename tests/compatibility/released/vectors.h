/* argand_vectors=1 argand=0.1.0 function=atan2 format=binary80 round=nearest-even mode=ieee method=auto generate=random count=2 seed=0 shard=1/1 */
#include <fenv.h>
#include <math.h>
#include <stdint.h>

struct atan2_vector {
    long double y, x, result; /* x87 extended precision */
};

static const struct atan2_vector atan2_vectors[] = {
    {-0x1.3ade1c7e5f48fc4cp-11838L, 0x1.070ecbc07d227388p-7279L, -0x1.326b767ecf5720b4p-4559L},
    {0x1.1396e6040319fec2p-2L, -0x1.280766cc6e2caefap-1L, 0x1.5a5c542ae0dfb708p+1L},
};

#define ATAN2_VECTOR_COUNT 2
