#include "test.h"
 one_line_type atan2_vec[] = {
{64, 0,123,__LINE__, 0x3fddac67, 0x0561bb4f, 0x3ff00000, 0x00000000, 0x40000000, 0x00000000},	/* 0.463648=f(1, 2)*/
{63, 0,123,__LINE__, 0xc00921fb, 0x54442d18, 0x80000000, 0x00000000, 0xbff00000, 0x00000000},	/* -3.14159=f(-0, -1)*/
0,};
test_atan2(m)   {run_vector_1(m,atan2_vec,(char *)(atan2),"atan2","ddd");   }
