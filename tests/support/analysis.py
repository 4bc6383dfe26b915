"""A beam, and its forces as analysis programs export them."""

IDS = {"structure": "A", "member": "B1"}
# 4Ø25 resist 1963 mm² × 435 MPa × 0.58 m, or about 495 kN·m.
BEAM = IDS | {
    "kind": "beam", "code": "ec2", "exposure": "XC1", "width_mm": 400, "height_mm": 700, "cover_mm": 50,
    "bar": "Ø25", "bar_count": 4, "stirrup_bar": "Ø10@150", "fck_mpa": 35, "fy_mpa": 500,
    "anchorage_mm": 1500,
}  # fmt: skip
ANSWERS = {"strength": "ULS*", "service": "SLS", "compression": "negative"}
HEADINGS = {
    "etabs": "TABLE:  Element Forces - Beams\n"
    "Story,Beam,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3,Element,Elem Station\n"
    ",,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m,,m\n",
    "sap": "TABLE:  Element Forces - Frames\n"
    "Frame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3,FrameElem,ElemStation\n"
    "Text,m,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m,Text,m\n",
    "midas": "Elem,Load,Part,Axial (kN),Shear-y (kN),Shear-z (kN),"
    "Torsion (kN·m),Moment-y (kN·m),Moment-z (kN·m)\n",
}
LINES = {
    "etabs": "L2,B1,17,{0},Combination,,{1},{2},{3},0,0,0,{4},17-1,{1}\n",
    "sap": "B1,{1},{0},Combination,{2},{3},0,0,0,{4},B1-1,{1}\n",
    "midas": "B1,{0},I[{1}],{2},0,{3},0,{4},0\n",
}


def export(rows, program="etabs"):
    return HEADINGS[program] + "".join(LINES[program].format(*row) for row in rows)
