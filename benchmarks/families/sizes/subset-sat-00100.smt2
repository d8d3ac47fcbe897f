; A subset of 100 scattered numbers that lacks one of them.
; It can have all the others.
(set-logic ALL)
(set-info :status sat)
(declare-const S (Set Int))
(assert (set.subset S (set.insert 4 7 11 14 16 19 21 25 28 32 35 37 40 42 46 49 53 56 58 61 63 67 70 74 77 79 82 84 88 91 95 98 100 103 105 109 112 116 119 121 124 126 130 133 137 140 142 145 147 151 154 158 161 163 166 168 172 175 179 182 184 187 189 193 196 200 203 205 208 210 214 217 221 224 226 229 231 235 238 242 245 247 250 252 256 259 263 266 268 271 273 277 280 284 287 289 292 294 298 (set.singleton 0))))
(assert (not (set.member 0 S)))
(assert (>= (set.card S) 99))
(check-sat)
