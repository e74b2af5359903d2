; Written 2025, 2 of 3
func=atan2 op1=3ff00000.00000000 op2=40000000.00000000 result=3fddac67.0561bb4f.68a errno=0
func=atan2 op1=7ff00000.00000001 op2=00000000.00000000 result=7ff80000.00000001 errno=0 status=i
; The extra bits round this one up.
func=atan2f op1=bf800000 op2=00000000 result=bfc90fda.a22 errno=0
func=atan2f op1=3f800000 op2=00000000 result=3fc90fda.a22 round=z ; and not this one
