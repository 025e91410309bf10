"""Whole operations.

Written by `horoball generate` from horoball_derive.formulas.fused. Do not edit.
"""

from typing import Any

import numpy as np

from ...fast.compiled import functions, jit

BLOCK = 32  # rows


@jit.compiled
def hyperboloid_dist_quick(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The distance, from the chord."""
    n, work = len(axes), np.empty(7*BLOCK)
    half_k = np.sqrt(kappa)/2
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start:]
        x_rows = all_x_rows[start*(n + 1):]
        y_rows = all_y_rows[start*(n + 1):]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            D_dot_D = 0.0
            D_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                D = y - x
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
                D_dot_D = jit.add_product(D_dot_D, D, D)
                D_dot_x = jit.add_product(D_dot_x, D, x)
            work[2*BLOCK + row] = x_dot_x
            work[3*BLOCK + row] = y_dot_y
            work[4*BLOCK + row] = D_dot_D
            work[5*BLOCK + row] = D_dot_x
            work[0*BLOCK + row] = x_rows[row*(n + 1) + n]
            work[1*BLOCK + row] = y_rows[row*(n + 1) + n]
        for row in range(count):
            x_stated = work[0*BLOCK + row]
            y_stated = work[1*BLOCK + row]
            x_dot_x = work[2*BLOCK + row]
            y_dot_y = work[3*BLOCK + row]
            D_dot_D = work[4*BLOCK + row]
            D_dot_x = work[5*BLOCK + row]
            x0 = np.sqrt(x_dot_x + 1/kappa)
            y0 = np.sqrt(y_dot_y + 1/kappa)
            DD = D_dot_D
            D0 = (DD + 2*D_dot_x)/(x0 + y0)
            Q = -D0**2 + DD
            end = functions.asinh(np.sqrt(Q)*half_k)/half_k
            is_accepted = (end >= 1.0e-100) & (end <= 1.0e+300) & (DD <= 16*Q) & (np.sqrt(kappa)*x0 <= 1.0e+16) & (np.sqrt(kappa)*y0 <= 1.0e+24) & (20000*abs(x0 - x_stated) <= x0) & (20000*abs(y0 - y_stated) <= y0)
            work[6*BLOCK + row] = end
            accepted[row] = is_accepted
        for row in range(count):
            out[row] = work[6*BLOCK + row]


@jit.compiled
def hyperboloid_log_quick(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The logarithm, from the chord."""
    n, work = len(axes), np.empty(9*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*(n + 1):]
        x_rows = all_x_rows[start*(n + 1):]
        y_rows = all_y_rows[start*(n + 1):]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            D_dot_D = 0.0
            D_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                D = y - x
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
                D_dot_D = jit.add_product(D_dot_D, D, D)
                D_dot_x = jit.add_product(D_dot_x, D, x)
            work[2*BLOCK + row] = x_dot_x
            work[3*BLOCK + row] = y_dot_y
            work[4*BLOCK + row] = D_dot_D
            work[5*BLOCK + row] = D_dot_x
            work[0*BLOCK + row] = x_rows[row*(n + 1) + n]
            work[1*BLOCK + row] = y_rows[row*(n + 1) + n]
        for row in range(count):
            x_stated = work[0*BLOCK + row]
            y_stated = work[1*BLOCK + row]
            x_dot_x = work[2*BLOCK + row]
            y_dot_y = work[3*BLOCK + row]
            D_dot_D = work[4*BLOCK + row]
            D_dot_x = work[5*BLOCK + row]
            x0 = np.sqrt(x_dot_x + 1/kappa)
            y0 = np.sqrt(y_dot_y + 1/kappa)
            DD = D_dot_D
            D0 = (DD + 2*D_dot_x)/(x0 + y0)
            Q = -D0**2 + DD
            q = Q*kappa/4
            asinhc_4 = 1 if np.sqrt(q) == 0 else functions.asinh(np.sqrt(q))/np.sqrt(q)
            scale = asinhc_4/np.sqrt(q + 1)
            of_x = 2*q*scale
            end0 = D0*scale - of_x*x0
            is_accepted = (abs(end0) <= 1.0e+300) & (DD <= 16*Q) & (np.sqrt(kappa)*x0 <= 1.0e+16) & (np.sqrt(kappa)*y0 <= 1.0e+24) & (20000*abs(x0 - x_stated) <= x0) & (20000*abs(y0 - y_stated) <= y0)
            work[6*BLOCK + row] = scale
            work[7*BLOCK + row] = of_x
            work[8*BLOCK + row] = end0
            accepted[row] = is_accepted
        for row in range(count):
            scale = work[6*BLOCK + row]
            of_x = work[7*BLOCK + row]
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                D = y - x
                end = D*scale - x*of_x
                out[row*(n + 1) + i] = end
            out[row*(n + 1) + n] = work[8*BLOCK + row]


@jit.compiled
def hyperboloid_exp_quick(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_v_rows: Any) -> None:
    """The exponential, with plain products."""
    n, work = len(axes), np.empty(14*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*(n + 1):]
        x_rows = all_x_rows[start*(n + 1):]
        v_rows = all_v_rows[start*(n + 1):]
        for row in range(count):
            x_dot_x = 0.0
            v_dot_x = 0.0
            v_dot_v = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                x_dot_x = jit.add_product(x_dot_x, x, x)
                v_dot_x = jit.add_product(v_dot_x, v, x)
                v_dot_v = jit.add_product(v_dot_v, v, v)
            work[2*BLOCK + row] = x_dot_x
            work[4*BLOCK + row] = v_dot_x
            work[6*BLOCK + row] = v_dot_v
            work[0*BLOCK + row] = x_rows[row*(n + 1) + n]
            work[1*BLOCK + row] = v_rows[row*(n + 1) + n]
        for row in range(count):
            x_dot_x = work[2*BLOCK + row]
            v_dot_x = work[4*BLOCK + row]
            v_dot_v = work[6*BLOCK + row]
            x0 = np.sqrt(x_dot_x + 1/kappa)
            v0 = v_dot_x/x0
            vv = v_dot_v
            square = -v0**2 + vv
            z = np.sqrt(kappa)*np.sqrt(square)
            C = functions.cosh(z)
            sinhc_3 = 1 if z == 0 else functions.sinh(z)/z
            S = sinhc_3
            work[3*BLOCK + row] = x0
            work[5*BLOCK + row] = v0
            work[7*BLOCK + row] = vv
            work[8*BLOCK + row] = square
            work[9*BLOCK + row] = z
            work[10*BLOCK + row] = C
            work[11*BLOCK + row] = S
        for row in range(count):
            C = work[10*BLOCK + row]
            S = work[11*BLOCK + row]
            end_dot_end = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                end = x*C + v*S
                end_dot_end = jit.add_product(end_dot_end, end, end)
            work[12*BLOCK + row] = end_dot_end
        for row in range(count):
            x_stated = work[0*BLOCK + row]
            v_stated = work[1*BLOCK + row]
            x0 = work[3*BLOCK + row]
            v0 = work[5*BLOCK + row]
            v_dot_v = work[6*BLOCK + row]
            vv = work[7*BLOCK + row]
            square = work[8*BLOCK + row]
            z = work[9*BLOCK + row]
            C = work[10*BLOCK + row]
            S = work[11*BLOCK + row]
            end_dot_end = work[12*BLOCK + row]
            end0 = np.sqrt(end_dot_end + 1/kappa)
            is_accepted = (v_dot_v <= 1.0e+300) & (vv <= 16*square) & (end0*np.sqrt(kappa) <= 1.0e+24) & (np.sqrt(kappa)*x0 <= 1.0e+16) & (S*x0*z <= 7.0e+16*end0) & (20000*abs(x0 - x_stated) <= x0) & (C*x0 <= 16*C*x0 + 16*S*v0) & (400000000*(-v0 + v_stated)**2 <= v_dot_v + x0**2/400000000)
            work[13*BLOCK + row] = end0
            accepted[row] = is_accepted
        for row in range(count):
            C = work[10*BLOCK + row]
            S = work[11*BLOCK + row]
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                end = x*C + v*S
                out[row*(n + 1) + i] = end
            out[row*(n + 1) + n] = work[13*BLOCK + row]


@jit.compiled
def ball_dist_quick(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The distance from x to y."""
    n, work = len(axes), np.empty(4*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start:]
        x_rows = all_x_rows[start*n:]
        y_rows = all_y_rows[start*n:]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            D_dot_D = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
                D_dot_D = jit.add_product(D_dot_D, D, D)
            work[0*BLOCK + row] = x_dot_x
            work[1*BLOCK + row] = y_dot_y
            work[2*BLOCK + row] = D_dot_D
        for row in range(count):
            x_dot_x = work[0*BLOCK + row]
            y_dot_y = work[1*BLOCK + row]
            D_dot_D = work[2*BLOCK + row]
            A = -kappa*x_dot_x + 1
            B = -kappa*y_dot_y + 1
            DD = D_dot_D*kappa
            s = np.sqrt(DD)/(np.sqrt(A)*np.sqrt(B))
            end = 2*functions.asinh(s)/np.sqrt(kappa)
            is_accepted = (end >= 1.0e-100) & (16*A >= 1) & (16*B >= 1)
            work[3*BLOCK + row] = end
            accepted[row] = is_accepted
        for row in range(count):
            out[row] = work[3*BLOCK + row]


@jit.compiled
def ball_log_quick(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The logarithm of y at x."""
    n, work = len(axes), np.empty(5*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*n:]
        x_rows = all_x_rows[start*n:]
        y_rows = all_y_rows[start*n:]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            D_dot_D = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
                D_dot_D = jit.add_product(D_dot_D, D, D)
            work[0*BLOCK + row] = x_dot_x
            work[1*BLOCK + row] = y_dot_y
            work[2*BLOCK + row] = D_dot_D
        for row in range(count):
            x_dot_x = work[0*BLOCK + row]
            y_dot_y = work[1*BLOCK + row]
            D_dot_D = work[2*BLOCK + row]
            A = -kappa*x_dot_x + 1
            B = -kappa*y_dot_y + 1
            DD = D_dot_D*kappa
            s = np.sqrt(DD)/(np.sqrt(A)*np.sqrt(B))
            asinhc_3 = 1 if s == 0 else functions.asinh(s)/s
            scale = asinhc_3/(B*np.sqrt(s**2 + 1))
            factor_4 = A*scale
            factor_5 = -DD*scale
            is_accepted = (16*A >= 1) & (16*B >= 1)
            work[3*BLOCK + row] = factor_4
            work[4*BLOCK + row] = factor_5
            accepted[row] = is_accepted
        for row in range(count):
            factor_4 = work[3*BLOCK + row]
            factor_5 = work[4*BLOCK + row]
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                end = D*factor_4 + x*factor_5
                out[row*n + i] = end


@jit.compiled
def ball_exp_quick(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_v_rows: Any) -> None:
    """The exponential, with plain products."""
    n, work = len(axes), np.empty(8*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*n:]
        x_rows = all_x_rows[start*n:]
        v_rows = all_v_rows[start*n:]
        for row in range(count):
            x_dot_x = 0.0
            v_dot_v = 0.0
            v_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                x_dot_x = jit.add_product(x_dot_x, x, x)
                v_dot_v = jit.add_product(v_dot_v, v, v)
                v_dot_x = jit.add_product(v_dot_x, v, x)
            work[0*BLOCK + row] = x_dot_x
            work[2*BLOCK + row] = v_dot_v
            work[3*BLOCK + row] = v_dot_x
        for row in range(count):
            x_dot_x = work[0*BLOCK + row]
            v_dot_v = work[2*BLOCK + row]
            v_dot_x = work[3*BLOCK + row]
            A = -kappa*x_dot_x + 1
            half = np.sqrt(kappa)*np.sqrt(v_dot_v)/A
            tanhc_2 = 1 if half == 0 else functions.tanh(half)/half
            shrink = tanhc_2
            TT = half**2*shrink**2
            zz = TT*(1 - A) + 1 + 2*kappa*shrink*v_dot_x/A
            factor_4 = shrink/zz
            factor_5 = A*TT/zz
            work[1*BLOCK + row] = A
            work[4*BLOCK + row] = zz
            work[5*BLOCK + row] = factor_4
            work[6*BLOCK + row] = factor_5
        for row in range(count):
            factor_4 = work[5*BLOCK + row]
            factor_5 = work[6*BLOCK + row]
            end_dot_end = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                step = v*factor_4 + x*factor_5
                end = x + step
                end_dot_end = jit.add_product(end_dot_end, end, end)
            work[7*BLOCK + row] = end_dot_end
        for row in range(count):
            A = work[1*BLOCK + row]
            zz = work[4*BLOCK + row]
            end_dot_end = work[7*BLOCK + row]
            is_accepted = (16*A >= 1) & (16*zz >= 1) & (-end_dot_end*kappa + 1 >= 1.0e-10)
            accepted[row] = is_accepted
        for row in range(count):
            factor_4 = work[5*BLOCK + row]
            factor_5 = work[6*BLOCK + row]
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                step = v*factor_4 + x*factor_5
                end = x + step
                out[row*n + i] = end


@jit.compiled
def ball_transport_quick(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any, all_v_rows: Any) -> None:
    """Parallel transport of v from x to y."""
    n, work = len(axes), np.empty(17*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*n:]
        x_rows = all_x_rows[start*n:]
        y_rows = all_y_rows[start*n:]
        v_rows = all_v_rows[start*n:]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            D_dot_D = 0.0
            D_dot_v = 0.0
            v_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                v = v_rows[row*n + i]
                D = y - x
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
                D_dot_D = jit.add_product(D_dot_D, D, D)
                D_dot_v = jit.add_product(D_dot_v, D, v)
                v_dot_x = jit.add_product(v_dot_x, v, x)
            work[0*BLOCK + row] = x_dot_x
            work[2*BLOCK + row] = y_dot_y
            work[4*BLOCK + row] = D_dot_D
            work[5*BLOCK + row] = D_dot_v
            work[7*BLOCK + row] = v_dot_x
        for row in range(count):
            x_dot_x = work[0*BLOCK + row]
            y_dot_y = work[2*BLOCK + row]
            D_dot_D = work[4*BLOCK + row]
            D_dot_v = work[5*BLOCK + row]
            v_dot_x = work[7*BLOCK + row]
            A = -kappa*x_dot_x + 1
            B = -kappa*y_dot_y + 1
            DD = D_dot_D*kappa
            cosine = A/2 + B/2 + DD/2
            factor_4 = D_dot_v*kappa
            factor_6 = -kappa*v_dot_x
            weight = 2/(A*B + DD)
            factor_11 = cosine*weight
            factor_12 = B/A
            work[1*BLOCK + row] = A
            work[3*BLOCK + row] = B
            work[6*BLOCK + row] = factor_4
            work[8*BLOCK + row] = factor_6
            work[13*BLOCK + row] = weight
            work[14*BLOCK + row] = factor_11
            work[15*BLOCK + row] = factor_12
        for row in range(count):
            factor_4 = work[6*BLOCK + row]
            factor_6 = work[8*BLOCK + row]
            D_dot_Kw = 0.0
            Kw_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                Kw = x*factor_4 + D*factor_6
                D_dot_Kw = jit.add_product(D_dot_Kw, D, Kw)
                Kw_dot_x = jit.add_product(Kw_dot_x, Kw, x)
            work[9*BLOCK + row] = D_dot_Kw
            work[11*BLOCK + row] = Kw_dot_x
        for row in range(count):
            D_dot_Kw = work[9*BLOCK + row]
            Kw_dot_x = work[11*BLOCK + row]
            factor_8 = D_dot_Kw*kappa
            factor_10 = -Kw_dot_x*kappa
            work[10*BLOCK + row] = factor_8
            work[12*BLOCK + row] = factor_10
        for row in range(count):
            factor_4 = work[6*BLOCK + row]
            factor_6 = work[8*BLOCK + row]
            factor_8 = work[10*BLOCK + row]
            factor_10 = work[12*BLOCK + row]
            weight = work[13*BLOCK + row]
            factor_11 = work[14*BLOCK + row]
            factor_12 = work[15*BLOCK + row]
            end_dot_end = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                v = v_rows[row*n + i]
                D = y - x
                Kw = x*factor_4 + D*factor_6
                KKw = x*factor_8 + D*factor_10
                rotated = v + Kw*factor_11 + KKw*weight
                end = rotated*factor_12
                end_dot_end = jit.add_product(end_dot_end, end, end)
            work[16*BLOCK + row] = end_dot_end
        for row in range(count):
            A = work[1*BLOCK + row]
            B = work[3*BLOCK + row]
            end_dot_end = work[16*BLOCK + row]
            is_accepted = (end_dot_end <= 1.0e+300) & (16*A >= 1) & (16*B >= 1)
            accepted[row] = is_accepted
        for row in range(count):
            factor_4 = work[6*BLOCK + row]
            factor_6 = work[8*BLOCK + row]
            factor_8 = work[10*BLOCK + row]
            factor_10 = work[12*BLOCK + row]
            weight = work[13*BLOCK + row]
            factor_11 = work[14*BLOCK + row]
            factor_12 = work[15*BLOCK + row]
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                v = v_rows[row*n + i]
                D = y - x
                Kw = x*factor_4 + D*factor_6
                KKw = x*factor_8 + D*factor_10
                rotated = v + Kw*factor_11 + KKw*weight
                end = rotated*factor_12
                out[row*n + i] = end


@jit.compiled
def hyperboloid_dist(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The distance from x to y."""
    n, work = len(axes), np.empty(20*BLOCK)
    k = np.sqrt(kappa)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start:]
        x_rows = all_x_rows[start*(n + 1):]
        y_rows = all_y_rows[start*(n + 1):]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
            work[2*BLOCK + row] = x_dot_x
            work[4*BLOCK + row] = y_dot_y
            work[0*BLOCK + row] = x_rows[row*(n + 1) + n]
            work[1*BLOCK + row] = y_rows[row*(n + 1) + n]
        for row in range(count):
            x_dot_x = work[2*BLOCK + row]
            y_dot_y = work[4*BLOCK + row]
            x0 = np.sqrt(x_dot_x + 1/kappa)
            y0 = np.sqrt(y_dot_y + 1/kappa)
            xx = x_dot_x
            inverse_norm = 0 if xx == 0 else np.sqrt(1/xx)
            a = np.sqrt(xx)
            work[3*BLOCK + row] = x0
            work[5*BLOCK + row] = y0
            work[6*BLOCK + row] = xx
            work[7*BLOCK + row] = inverse_norm
            work[8*BLOCK + row] = a
        for row in range(count):
            inverse_norm = work[7*BLOCK + row]
            D_dot_u = 0.0
            u_dot_y = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D = y - x
                D_dot_u = jit.add_product(D_dot_u, D, u)
                u_dot_y = jit.add_product(u_dot_y, u, y)
            work[9*BLOCK + row] = D_dot_u
            work[15*BLOCK + row] = u_dot_y
        for row in range(count):
            x0 = work[3*BLOCK + row]
            y0 = work[5*BLOCK + row]
            inverse_norm = work[7*BLOCK + row]
            a = work[8*BLOCK + row]
            D_dot_u = work[9*BLOCK + row]
            u_dot_y = work[15*BLOCK + row]
            D_along = D_dot_u
            D_share = D_along*inverse_norm
            b = u_dot_y
            conjugate = k*(a*y0 + b*x0)
            ratio = (a + b)/conjugate
            work[10*BLOCK + row] = D_along
            work[11*BLOCK + row] = D_share
            work[16*BLOCK + row] = b
            work[17*BLOCK + row] = conjugate
            work[18*BLOCK + row] = ratio
        for row in range(count):
            inverse_norm = work[7*BLOCK + row]
            D_share = work[11*BLOCK + row]
            D_rest_dot_u = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D_rest = jit.residual_of_difference(y, D_share, x)
                D_rest_dot_u = jit.add_product(D_rest_dot_u, D_rest, u)
            work[12*BLOCK + row] = D_rest_dot_u
        for row in range(count):
            D_rest_dot_u = work[12*BLOCK + row]
            factor_4 = -D_rest_dot_u
            work[13*BLOCK + row] = factor_4
        for row in range(count):
            inverse_norm = work[7*BLOCK + row]
            D_share = work[11*BLOCK + row]
            factor_4 = work[13*BLOCK + row]
            P_dot_P = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_4
                P_dot_P = jit.add_product(P_dot_P, P, P)
            work[14*BLOCK + row] = P_dot_P
        for row in range(count):
            x_stated = work[0*BLOCK + row]
            y_stated = work[1*BLOCK + row]
            x0 = work[3*BLOCK + row]
            y0 = work[5*BLOCK + row]
            xx = work[6*BLOCK + row]
            a = work[8*BLOCK + row]
            D_along = work[10*BLOCK + row]
            P_dot_P = work[14*BLOCK + row]
            b = work[16*BLOCK + row]
            conjugate = work[17*BLOCK + row]
            ratio = work[18*BLOCK + row]
            PP = P_dot_P
            rho = D_along*ratio - PP*kappa*xx/conjugate if b > 0 else k*(-a*y0 + b*x0)
            s = k*np.sqrt(PP + rho**2)
            end = functions.asinh(s)/k
            is_accepted = (end >= 1.0e-100) & (end <= 1.0e+300) & (np.sqrt(kappa)*x0 <= 1.0e+16) & (np.sqrt(kappa)*y0 <= 1.0e+24) & (20000*abs(x0 - x_stated) <= x0) & (20000*abs(y0 - y_stated) <= y0)
            work[19*BLOCK + row] = end
            accepted[row] = is_accepted
        for row in range(count):
            out[row] = work[19*BLOCK + row]


@jit.compiled
def hyperboloid_log(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The logarithm of y at x, and its time."""
    n, work = len(axes), np.empty(22*BLOCK)
    k = np.sqrt(kappa)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*(n + 1):]
        x_rows = all_x_rows[start*(n + 1):]
        y_rows = all_y_rows[start*(n + 1):]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
            work[2*BLOCK + row] = x_dot_x
            work[4*BLOCK + row] = y_dot_y
            work[0*BLOCK + row] = x_rows[row*(n + 1) + n]
            work[1*BLOCK + row] = y_rows[row*(n + 1) + n]
        for row in range(count):
            x_dot_x = work[2*BLOCK + row]
            y_dot_y = work[4*BLOCK + row]
            x0 = np.sqrt(x_dot_x + 1/kappa)
            y0 = np.sqrt(y_dot_y + 1/kappa)
            xx = x_dot_x
            inverse_norm = 0 if xx == 0 else np.sqrt(1/xx)
            a = np.sqrt(xx)
            work[3*BLOCK + row] = x0
            work[5*BLOCK + row] = y0
            work[6*BLOCK + row] = xx
            work[7*BLOCK + row] = inverse_norm
            work[8*BLOCK + row] = a
        for row in range(count):
            inverse_norm = work[7*BLOCK + row]
            D_dot_u = 0.0
            u_dot_y = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D = y - x
                D_dot_u = jit.add_product(D_dot_u, D, u)
                u_dot_y = jit.add_product(u_dot_y, u, y)
            work[9*BLOCK + row] = D_dot_u
            work[15*BLOCK + row] = u_dot_y
        for row in range(count):
            x0 = work[3*BLOCK + row]
            y0 = work[5*BLOCK + row]
            inverse_norm = work[7*BLOCK + row]
            a = work[8*BLOCK + row]
            D_dot_u = work[9*BLOCK + row]
            u_dot_y = work[15*BLOCK + row]
            D_along = D_dot_u
            D_share = D_along*inverse_norm
            b = u_dot_y
            conjugate = k*(a*y0 + b*x0)
            ratio = (a + b)/conjugate
            work[10*BLOCK + row] = D_along
            work[11*BLOCK + row] = D_share
            work[16*BLOCK + row] = b
            work[17*BLOCK + row] = conjugate
            work[18*BLOCK + row] = ratio
        for row in range(count):
            inverse_norm = work[7*BLOCK + row]
            D_share = work[11*BLOCK + row]
            D_rest_dot_u = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D_rest = jit.residual_of_difference(y, D_share, x)
                D_rest_dot_u = jit.add_product(D_rest_dot_u, D_rest, u)
            work[12*BLOCK + row] = D_rest_dot_u
        for row in range(count):
            D_rest_dot_u = work[12*BLOCK + row]
            factor_4 = -D_rest_dot_u
            work[13*BLOCK + row] = factor_4
        for row in range(count):
            inverse_norm = work[7*BLOCK + row]
            D_share = work[11*BLOCK + row]
            factor_4 = work[13*BLOCK + row]
            P_dot_P = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_4
                P_dot_P = jit.add_product(P_dot_P, P, P)
            work[14*BLOCK + row] = P_dot_P
        for row in range(count):
            x_stated = work[0*BLOCK + row]
            y_stated = work[1*BLOCK + row]
            x0 = work[3*BLOCK + row]
            y0 = work[5*BLOCK + row]
            xx = work[6*BLOCK + row]
            a = work[8*BLOCK + row]
            D_along = work[10*BLOCK + row]
            P_dot_P = work[14*BLOCK + row]
            b = work[16*BLOCK + row]
            conjugate = work[17*BLOCK + row]
            ratio = work[18*BLOCK + row]
            PP = P_dot_P
            rho = D_along*ratio - PP*kappa*xx/conjugate if b > 0 else k*(-a*y0 + b*x0)
            s = k*np.sqrt(PP + rho**2)
            asinhc_7 = 1 if s == 0 else functions.asinh(s)/s
            scale = asinhc_7
            along = k*rho*scale
            factor_8 = along*x0
            end0 = a*along
            is_accepted = (abs(end0) <= 1.0e+300) & (np.sqrt(kappa)*x0 <= 1.0e+16) & (np.sqrt(kappa)*y0 <= 1.0e+24) & (20000*abs(x0 - x_stated) <= x0) & (20000*abs(y0 - y_stated) <= y0)
            work[19*BLOCK + row] = scale
            work[20*BLOCK + row] = factor_8
            work[21*BLOCK + row] = end0
            accepted[row] = is_accepted
        for row in range(count):
            inverse_norm = work[7*BLOCK + row]
            D_share = work[11*BLOCK + row]
            factor_4 = work[13*BLOCK + row]
            scale = work[19*BLOCK + row]
            factor_8 = work[20*BLOCK + row]
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_4
                end = P*scale + u*factor_8
                out[row*(n + 1) + i] = end
            out[row*(n + 1) + n] = work[21*BLOCK + row]


@jit.compiled
def hyperboloid_exp(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_v_rows: Any) -> None:
    """The exponential of v at x."""
    n, work = len(axes), np.empty(21*BLOCK)
    k = np.sqrt(kappa)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*(n + 1):]
        x_rows = all_x_rows[start*(n + 1):]
        v_rows = all_v_rows[start*(n + 1):]
        for row in range(count):
            x_dot_x = 0.0
            v_dot_x = 0.0
            v_dot_v = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                x_dot_x = jit.add_product(x_dot_x, x, x)
                v_dot_x = jit.add_product(v_dot_x, v, x)
                v_dot_v = jit.add_product(v_dot_v, v, v)
            work[2*BLOCK + row] = x_dot_x
            work[4*BLOCK + row] = v_dot_x
            work[20*BLOCK + row] = v_dot_v
            work[0*BLOCK + row] = x_rows[row*(n + 1) + n]
            work[1*BLOCK + row] = v_rows[row*(n + 1) + n]
        for row in range(count):
            x_dot_x = work[2*BLOCK + row]
            v_dot_x = work[4*BLOCK + row]
            x0 = np.sqrt(x_dot_x + 1/kappa)
            v0 = v_dot_x/x0
            xx = x_dot_x
            inverse_norm = 0 if xx == 0 else np.sqrt(1/xx)
            a = np.sqrt(xx)
            work[3*BLOCK + row] = x0
            work[5*BLOCK + row] = v0
            work[6*BLOCK + row] = inverse_norm
            work[7*BLOCK + row] = a
        for row in range(count):
            inverse_norm = work[6*BLOCK + row]
            u_dot_v = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                u_dot_v = jit.add_product(u_dot_v, u, v)
            work[8*BLOCK + row] = u_dot_v
        for row in range(count):
            x0 = work[3*BLOCK + row]
            inverse_norm = work[6*BLOCK + row]
            u_dot_v = work[8*BLOCK + row]
            v_along = u_dot_v
            v_share = inverse_norm*v_along
            along = v_along/(k*x0)
            work[9*BLOCK + row] = v_share
            work[12*BLOCK + row] = along
        for row in range(count):
            inverse_norm = work[6*BLOCK + row]
            v_share = work[9*BLOCK + row]
            u_dot_v_rest = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                u_dot_v_rest = jit.add_product(u_dot_v_rest, u, v_rest)
            work[10*BLOCK + row] = u_dot_v_rest
        for row in range(count):
            u_dot_v_rest = work[10*BLOCK + row]
            factor_4 = -u_dot_v_rest
            work[11*BLOCK + row] = factor_4
        for row in range(count):
            inverse_norm = work[6*BLOCK + row]
            v_share = work[9*BLOCK + row]
            factor_4 = work[11*BLOCK + row]
            v_across_dot_v_across = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_4
                v_across_dot_v_across = jit.add_product(v_across_dot_v_across, v_across, v_across)
            work[13*BLOCK + row] = v_across_dot_v_across
        for row in range(count):
            x0 = work[3*BLOCK + row]
            a = work[7*BLOCK + row]
            along = work[12*BLOCK + row]
            v_across_dot_v_across = work[13*BLOCK + row]
            sideways = v_across_dot_v_across
            z = k*np.sqrt(along**2 + sideways)
            sinhc_6 = 1 if z == 0 else functions.sinh(z)/z
            S = sinhc_6
            rise = S*along*k*x0 + 2*a*functions.sinh(z/2)**2
            height = S*kappa*sideways*x0/(-along*k + z) + a*functions.exp(-z) - functions.sinh(z)/(kappa*(a + x0))
            work[14*BLOCK + row] = z
            work[15*BLOCK + row] = S
            work[16*BLOCK + row] = rise
            work[17*BLOCK + row] = height
        for row in range(count):
            inverse_norm = work[6*BLOCK + row]
            v_share = work[9*BLOCK + row]
            factor_4 = work[11*BLOCK + row]
            along = work[12*BLOCK + row]
            z = work[14*BLOCK + row]
            S = work[15*BLOCK + row]
            rise = work[16*BLOCK + row]
            height = work[17*BLOCK + row]
            end_dot_end = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_4
                radial = u*height if (along < 0) & (2*z > 1) else x + u*rise
                end = radial + v_across*S
                end_dot_end = jit.add_product(end_dot_end, end, end)
            work[18*BLOCK + row] = end_dot_end
        for row in range(count):
            x_stated = work[0*BLOCK + row]
            v_stated = work[1*BLOCK + row]
            x0 = work[3*BLOCK + row]
            v0 = work[5*BLOCK + row]
            z = work[14*BLOCK + row]
            S = work[15*BLOCK + row]
            end_dot_end = work[18*BLOCK + row]
            v_dot_v = work[20*BLOCK + row]
            end0 = np.sqrt(end_dot_end + 1/kappa)
            is_accepted = (v_dot_v <= 1.0e+300) & (end0*np.sqrt(kappa) <= 1.0e+24) & (np.sqrt(kappa)*x0 <= 1.0e+16) & (S*x0*z <= 7.0e+16*end0) & (20000*abs(x0 - x_stated) <= x0) & (400000000*(-v0 + v_stated)**2 <= v_dot_v + x0**2/400000000)
            work[19*BLOCK + row] = end0
            accepted[row] = is_accepted
        for row in range(count):
            inverse_norm = work[6*BLOCK + row]
            v_share = work[9*BLOCK + row]
            factor_4 = work[11*BLOCK + row]
            along = work[12*BLOCK + row]
            z = work[14*BLOCK + row]
            S = work[15*BLOCK + row]
            rise = work[16*BLOCK + row]
            height = work[17*BLOCK + row]
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_4
                radial = u*height if (along < 0) & (2*z > 1) else x + u*rise
                end = radial + v_across*S
                out[row*(n + 1) + i] = end
            out[row*(n + 1) + n] = work[19*BLOCK + row]


@jit.compiled
def hyperboloid_transport(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any, all_v_rows: Any) -> None:
    """Parallel transport of v from x to y."""
    n, work = len(axes), np.empty(42*BLOCK)
    k = np.sqrt(kappa)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*(n + 1):]
        x_rows = all_x_rows[start*(n + 1):]
        y_rows = all_y_rows[start*(n + 1):]
        v_rows = all_v_rows[start*(n + 1):]
        for row in range(count):
            x_dot_x = 0.0
            y_dot_y = 0.0
            v_dot_x = 0.0
            v_dot_v = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                x_dot_x = jit.add_product(x_dot_x, x, x)
                y_dot_y = jit.add_product(y_dot_y, y, y)
                v_dot_x = jit.add_product(v_dot_x, v, x)
                v_dot_v = jit.add_product(v_dot_v, v, v)
            work[3*BLOCK + row] = x_dot_x
            work[5*BLOCK + row] = y_dot_y
            work[7*BLOCK + row] = v_dot_x
            work[41*BLOCK + row] = v_dot_v
            work[0*BLOCK + row] = x_rows[row*(n + 1) + n]
            work[1*BLOCK + row] = y_rows[row*(n + 1) + n]
            work[2*BLOCK + row] = v_rows[row*(n + 1) + n]
        for row in range(count):
            x_dot_x = work[3*BLOCK + row]
            y_dot_y = work[5*BLOCK + row]
            v_dot_x = work[7*BLOCK + row]
            x0 = np.sqrt(x_dot_x + 1/kappa)
            y0 = np.sqrt(y_dot_y + 1/kappa)
            v0 = v_dot_x/x0
            xx = x_dot_x
            inverse_norm = 0 if xx == 0 else np.sqrt(1/xx)
            a = np.sqrt(xx)
            work[4*BLOCK + row] = x0
            work[6*BLOCK + row] = y0
            work[8*BLOCK + row] = v0
            work[9*BLOCK + row] = xx
            work[10*BLOCK + row] = inverse_norm
            work[11*BLOCK + row] = a
        for row in range(count):
            inverse_norm = work[10*BLOCK + row]
            u_dot_v = 0.0
            D_dot_u = 0.0
            u_dot_y = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D = y - x
                u_dot_v = jit.add_product(u_dot_v, u, v)
                D_dot_u = jit.add_product(D_dot_u, D, u)
                u_dot_y = jit.add_product(u_dot_y, u, y)
            work[12*BLOCK + row] = u_dot_v
            work[17*BLOCK + row] = D_dot_u
            work[23*BLOCK + row] = u_dot_y
        for row in range(count):
            x0 = work[4*BLOCK + row]
            y0 = work[6*BLOCK + row]
            inverse_norm = work[10*BLOCK + row]
            a = work[11*BLOCK + row]
            u_dot_v = work[12*BLOCK + row]
            D_dot_u = work[17*BLOCK + row]
            u_dot_y = work[23*BLOCK + row]
            v_along = u_dot_v
            v_share = inverse_norm*v_along
            factor_6 = v_along/(k*x0)
            D_along = D_dot_u
            D_share = D_along*inverse_norm
            b = u_dot_y
            conjugate = k*(a*y0 + b*x0)
            ratio = (a + b)/conjugate
            work[13*BLOCK + row] = v_share
            work[16*BLOCK + row] = factor_6
            work[18*BLOCK + row] = D_along
            work[19*BLOCK + row] = D_share
            work[24*BLOCK + row] = b
            work[25*BLOCK + row] = conjugate
            work[26*BLOCK + row] = ratio
        for row in range(count):
            inverse_norm = work[10*BLOCK + row]
            v_share = work[13*BLOCK + row]
            D_share = work[19*BLOCK + row]
            u_dot_v_rest = 0.0
            D_rest_dot_u = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                D_rest = jit.residual_of_difference(y, D_share, x)
                u_dot_v_rest = jit.add_product(u_dot_v_rest, u, v_rest)
                D_rest_dot_u = jit.add_product(D_rest_dot_u, D_rest, u)
            work[14*BLOCK + row] = u_dot_v_rest
            work[20*BLOCK + row] = D_rest_dot_u
        for row in range(count):
            u_dot_v_rest = work[14*BLOCK + row]
            D_rest_dot_u = work[20*BLOCK + row]
            factor_5 = -u_dot_v_rest
            factor_9 = -D_rest_dot_u
            work[15*BLOCK + row] = factor_5
            work[21*BLOCK + row] = factor_9
        for row in range(count):
            inverse_norm = work[10*BLOCK + row]
            v_share = work[13*BLOCK + row]
            factor_5 = work[15*BLOCK + row]
            factor_6 = work[16*BLOCK + row]
            D_share = work[19*BLOCK + row]
            factor_9 = work[21*BLOCK + row]
            P_dot_P = 0.0
            P_dot_at_x = 0.0
            at_x_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_5
                at_x = v_across + u*factor_6
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_9
                P_dot_P = jit.add_product(P_dot_P, P, P)
                P_dot_at_x = jit.add_product(P_dot_at_x, P, at_x)
                at_x_dot_x = jit.add_product(at_x_dot_x, at_x, x)
            work[22*BLOCK + row] = P_dot_P
            work[27*BLOCK + row] = P_dot_at_x
            work[29*BLOCK + row] = at_x_dot_x
        for row in range(count):
            x0 = work[4*BLOCK + row]
            y0 = work[6*BLOCK + row]
            xx = work[9*BLOCK + row]
            a = work[11*BLOCK + row]
            D_along = work[18*BLOCK + row]
            P_dot_P = work[22*BLOCK + row]
            b = work[24*BLOCK + row]
            conjugate = work[25*BLOCK + row]
            ratio = work[26*BLOCK + row]
            P_dot_at_x = work[27*BLOCK + row]
            at_x_dot_x = work[29*BLOCK + row]
            PP = P_dot_P
            rho = D_along*ratio - PP*kappa*xx/conjugate if b > 0 else k*(-a*y0 + b*x0)
            s = k*np.sqrt(PP + rho**2)
            cosine = k*x0 + k*y0 + np.sqrt(s**2 + 1) + 1
            factor_13 = P_dot_at_x*kappa
            factor_15 = -at_x_dot_x*kappa
            weight = 2/(PP*kappa**2*xx + cosine**2)
            factor_20 = cosine*weight
            work[28*BLOCK + row] = factor_13
            work[30*BLOCK + row] = factor_15
            work[35*BLOCK + row] = weight
            work[36*BLOCK + row] = factor_20
        for row in range(count):
            inverse_norm = work[10*BLOCK + row]
            D_share = work[19*BLOCK + row]
            factor_9 = work[21*BLOCK + row]
            factor_13 = work[28*BLOCK + row]
            factor_15 = work[30*BLOCK + row]
            Kw_dot_P = 0.0
            Kw_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                u = x*inverse_norm
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_9
                Kw = x*factor_13 + P*factor_15
                Kw_dot_P = jit.add_product(Kw_dot_P, Kw, P)
                Kw_dot_x = jit.add_product(Kw_dot_x, Kw, x)
            work[31*BLOCK + row] = Kw_dot_P
            work[33*BLOCK + row] = Kw_dot_x
        for row in range(count):
            Kw_dot_P = work[31*BLOCK + row]
            Kw_dot_x = work[33*BLOCK + row]
            factor_17 = Kw_dot_P*kappa
            factor_19 = -Kw_dot_x*kappa
            work[32*BLOCK + row] = factor_17
            work[34*BLOCK + row] = factor_19
        for row in range(count):
            inverse_norm = work[10*BLOCK + row]
            v_share = work[13*BLOCK + row]
            factor_5 = work[15*BLOCK + row]
            factor_6 = work[16*BLOCK + row]
            D_share = work[19*BLOCK + row]
            factor_9 = work[21*BLOCK + row]
            factor_13 = work[28*BLOCK + row]
            factor_15 = work[30*BLOCK + row]
            factor_17 = work[32*BLOCK + row]
            factor_19 = work[34*BLOCK + row]
            weight = work[35*BLOCK + row]
            factor_20 = work[36*BLOCK + row]
            rotated_dot_y = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_5
                at_x = v_across + u*factor_6
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_9
                Kw = x*factor_13 + P*factor_15
                KKw = x*factor_17 + P*factor_19
                rotated = at_x + Kw*factor_20 + KKw*weight
                rotated_dot_y = jit.add_product(rotated_dot_y, rotated, y)
            work[37*BLOCK + row] = rotated_dot_y
        for row in range(count):
            y0 = work[6*BLOCK + row]
            rotated_dot_y = work[37*BLOCK + row]
            factor_22 = kappa*rotated_dot_y/(k*y0 + 1)
            work[38*BLOCK + row] = factor_22
        for row in range(count):
            inverse_norm = work[10*BLOCK + row]
            v_share = work[13*BLOCK + row]
            factor_5 = work[15*BLOCK + row]
            factor_6 = work[16*BLOCK + row]
            D_share = work[19*BLOCK + row]
            factor_9 = work[21*BLOCK + row]
            factor_13 = work[28*BLOCK + row]
            factor_15 = work[30*BLOCK + row]
            factor_17 = work[32*BLOCK + row]
            factor_19 = work[34*BLOCK + row]
            weight = work[35*BLOCK + row]
            factor_20 = work[36*BLOCK + row]
            factor_22 = work[38*BLOCK + row]
            end_dot_y = 0.0
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_5
                at_x = v_across + u*factor_6
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_9
                Kw = x*factor_13 + P*factor_15
                KKw = x*factor_17 + P*factor_19
                rotated = at_x + Kw*factor_20 + KKw*weight
                end = rotated + y*factor_22
                end_dot_y = jit.add_product(end_dot_y, end, y)
            work[39*BLOCK + row] = end_dot_y
        for row in range(count):
            x_stated = work[0*BLOCK + row]
            y_stated = work[1*BLOCK + row]
            v_stated = work[2*BLOCK + row]
            x0 = work[4*BLOCK + row]
            y0 = work[6*BLOCK + row]
            v0 = work[8*BLOCK + row]
            end_dot_y = work[39*BLOCK + row]
            v_dot_v = work[41*BLOCK + row]
            end0 = end_dot_y/y0
            is_accepted = (v_dot_v <= 1.0e+300) & (abs(end0) <= 1.0e+300) & (np.sqrt(kappa)*x0 <= 1.0e+16) & (np.sqrt(kappa)*y0 <= 1.0e+24) & (20000*abs(x0 - x_stated) <= x0) & (20000*abs(y0 - y_stated) <= y0) & (400000000*(-v0 + v_stated)**2 <= v_dot_v + x0**2/400000000)
            work[40*BLOCK + row] = end0
            accepted[row] = is_accepted
        for row in range(count):
            inverse_norm = work[10*BLOCK + row]
            v_share = work[13*BLOCK + row]
            factor_5 = work[15*BLOCK + row]
            factor_6 = work[16*BLOCK + row]
            D_share = work[19*BLOCK + row]
            factor_9 = work[21*BLOCK + row]
            factor_13 = work[28*BLOCK + row]
            factor_15 = work[30*BLOCK + row]
            factor_17 = work[32*BLOCK + row]
            factor_19 = work[34*BLOCK + row]
            weight = work[35*BLOCK + row]
            factor_20 = work[36*BLOCK + row]
            factor_22 = work[38*BLOCK + row]
            for i in range(n):
                x = x_rows[row*(n + 1) + i]
                y = y_rows[row*(n + 1) + i]
                v = v_rows[row*(n + 1) + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_5
                at_x = v_across + u*factor_6
                D_rest = jit.residual_of_difference(y, D_share, x)
                P = D_rest + u*factor_9
                Kw = x*factor_13 + P*factor_15
                KKw = x*factor_17 + P*factor_19
                rotated = at_x + Kw*factor_20 + KKw*weight
                end = rotated + y*factor_22
                out[row*(n + 1) + i] = end
            out[row*(n + 1) + n] = work[40*BLOCK + row]


@jit.compiled
def ball_dist(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The distance from x to y."""
    n, work = len(axes), np.empty(4*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start:]
        x_rows = all_x_rows[start*n:]
        y_rows = all_y_rows[start*n:]
        for row in range(count):
            A = A_low = 0.0
            B = B_low = 0.0
            D_dot_D = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                A, A_low = jit.add_square(A, A_low, x, kappa)
                B, B_low = jit.add_square(B, B_low, y, kappa)
                D_dot_D = jit.add_product(D_dot_D, D, D)
            A = jit.one_minus_scaled(kappa, A, A_low)
            B = jit.one_minus_scaled(kappa, B, B_low)
            work[0*BLOCK + row] = A
            work[1*BLOCK + row] = B
            work[2*BLOCK + row] = D_dot_D
        for row in range(count):
            A = work[0*BLOCK + row]
            B = work[1*BLOCK + row]
            D_dot_D = work[2*BLOCK + row]
            DD = D_dot_D*kappa
            s = np.sqrt(DD)/(np.sqrt(A)*np.sqrt(B))
            end = 2*functions.asinh(s)/np.sqrt(kappa)
            is_accepted = (A >= 1.0e-13) & (B >= 1.0e-13) & (end >= 1.0e-100)
            work[3*BLOCK + row] = end
            accepted[row] = is_accepted
        for row in range(count):
            out[row] = work[3*BLOCK + row]


@jit.compiled
def ball_log(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any) -> None:
    """The logarithm of y at x."""
    n, work = len(axes), np.empty(5*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*n:]
        x_rows = all_x_rows[start*n:]
        y_rows = all_y_rows[start*n:]
        for row in range(count):
            A = A_low = 0.0
            B = B_low = 0.0
            D_dot_D = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                A, A_low = jit.add_square(A, A_low, x, kappa)
                B, B_low = jit.add_square(B, B_low, y, kappa)
                D_dot_D = jit.add_product(D_dot_D, D, D)
            A = jit.one_minus_scaled(kappa, A, A_low)
            B = jit.one_minus_scaled(kappa, B, B_low)
            work[0*BLOCK + row] = A
            work[1*BLOCK + row] = B
            work[2*BLOCK + row] = D_dot_D
        for row in range(count):
            A = work[0*BLOCK + row]
            B = work[1*BLOCK + row]
            D_dot_D = work[2*BLOCK + row]
            DD = D_dot_D*kappa
            s = np.sqrt(DD)/(np.sqrt(A)*np.sqrt(B))
            asinhc_1 = 1 if s == 0 else functions.asinh(s)/s
            scale = asinhc_1/(B*np.sqrt(s**2 + 1))
            factor_2 = A*scale
            factor_3 = -DD*scale
            is_accepted = (A >= 1.0e-13) & (B >= 1.0e-13)
            work[3*BLOCK + row] = factor_2
            work[4*BLOCK + row] = factor_3
            accepted[row] = is_accepted
        for row in range(count):
            factor_2 = work[3*BLOCK + row]
            factor_3 = work[4*BLOCK + row]
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                end = D*factor_2 + x*factor_3
                out[row*n + i] = end


@jit.compiled
def ball_exp(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_v_rows: Any) -> None:
    """The exponential of v at x."""
    n, work = len(axes), np.empty(14*BLOCK)
    k = np.sqrt(kappa)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*n:]
        x_rows = all_x_rows[start*n:]
        v_rows = all_v_rows[start*n:]
        for row in range(count):
            A = A_low = 0.0
            x_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                A, A_low = jit.add_square(A, A_low, x, kappa)
                x_dot_x = jit.add_product(x_dot_x, x, x)
            A = jit.one_minus_scaled(kappa, A, A_low)
            work[0*BLOCK + row] = A
            work[1*BLOCK + row] = x_dot_x
        for row in range(count):
            x_dot_x = work[1*BLOCK + row]
            xx = x_dot_x
            inverse_norm = 0 if xx == 0 else np.sqrt(1/xx)
            a = np.sqrt(xx)
            work[2*BLOCK + row] = xx
            work[3*BLOCK + row] = inverse_norm
            work[4*BLOCK + row] = a
        for row in range(count):
            inverse_norm = work[3*BLOCK + row]
            u_dot_v = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                u = x*inverse_norm
                u_dot_v = jit.add_product(u_dot_v, u, v)
            work[5*BLOCK + row] = u_dot_v
        for row in range(count):
            inverse_norm = work[3*BLOCK + row]
            u_dot_v = work[5*BLOCK + row]
            v_along = u_dot_v
            v_share = inverse_norm*v_along
            work[6*BLOCK + row] = v_along
            work[7*BLOCK + row] = v_share
        for row in range(count):
            inverse_norm = work[3*BLOCK + row]
            v_share = work[7*BLOCK + row]
            u_dot_v_rest = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                u_dot_v_rest = jit.add_product(u_dot_v_rest, u, v_rest)
            work[8*BLOCK + row] = u_dot_v_rest
        for row in range(count):
            u_dot_v_rest = work[8*BLOCK + row]
            factor_3 = -u_dot_v_rest
            work[9*BLOCK + row] = factor_3
        for row in range(count):
            inverse_norm = work[3*BLOCK + row]
            v_share = work[7*BLOCK + row]
            factor_3 = work[9*BLOCK + row]
            v_across_dot_v_across = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_3
                v_across_dot_v_across = jit.add_product(v_across_dot_v_across, v_across, v_across)
            work[10*BLOCK + row] = v_across_dot_v_across
        for row in range(count):
            A = work[0*BLOCK + row]
            xx = work[2*BLOCK + row]
            a = work[4*BLOCK + row]
            v_along = work[6*BLOCK + row]
            v_across_dot_v_across = work[10*BLOCK + row]
            sideways = v_across_dot_v_across
            speed = np.sqrt(sideways + v_along**2)
            half = k*speed/A
            T = functions.tanh(half)
            tanhc_5 = 1 if half == 0 else functions.tanh(half)/half
            shrink = tanhc_5
            deficit = A*T/(a*k + 1) + 2/(functions.exp(2*half) + 1)
            z_along = -deficit + sideways/(speed*(speed - v_along))
            zz = sideways/speed**2 + z_along**2 if (4*half > 1) & (speed + 2*v_along < 0) else T**2*kappa*xx + 1 + 2*a*kappa*shrink*v_along/A
            rise = shrink*speed*z_along if (4*half > 1) & (speed + 2*v_along < 0) else A*T**2*a + shrink*v_along
            factor_6 = shrink/zz
            factor_7 = rise/zz
            work[11*BLOCK + row] = factor_6
            work[12*BLOCK + row] = factor_7
        for row in range(count):
            inverse_norm = work[3*BLOCK + row]
            v_share = work[7*BLOCK + row]
            factor_3 = work[9*BLOCK + row]
            factor_6 = work[11*BLOCK + row]
            factor_7 = work[12*BLOCK + row]
            end_dot_end = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_3
                step = v_across*factor_6 + u*factor_7
                end = x + step
                end_dot_end = jit.add_product(end_dot_end, end, end)
            work[13*BLOCK + row] = end_dot_end
        for row in range(count):
            A = work[0*BLOCK + row]
            end_dot_end = work[13*BLOCK + row]
            is_accepted = (A >= 1.0e-13) & (-end_dot_end*kappa + 1 >= 1.0e-10)
            accepted[row] = is_accepted
        for row in range(count):
            inverse_norm = work[3*BLOCK + row]
            v_share = work[7*BLOCK + row]
            factor_3 = work[9*BLOCK + row]
            factor_6 = work[11*BLOCK + row]
            factor_7 = work[12*BLOCK + row]
            for i in range(n):
                x = x_rows[row*n + i]
                v = v_rows[row*n + i]
                u = x*inverse_norm
                v_rest = jit.residual(v, v_share, x)
                v_across = v_rest + u*factor_3
                step = v_across*factor_6 + u*factor_7
                end = x + step
                out[row*n + i] = end


@jit.compiled
def ball_transport(axes: Any, kappa: Any, all_out: Any, all_accepted: Any, all_x_rows: Any, all_y_rows: Any, all_v_rows: Any) -> None:
    """Parallel transport of v from x to y."""
    n, work = len(axes), np.empty(15*BLOCK)
    for start in range(0, len(all_accepted), BLOCK):
        count = min(BLOCK, len(all_accepted) - start)
        accepted = all_accepted[start:]
        out = all_out[start*n:]
        x_rows = all_x_rows[start*n:]
        y_rows = all_y_rows[start*n:]
        v_rows = all_v_rows[start*n:]
        for row in range(count):
            A = A_low = 0.0
            B = B_low = 0.0
            D_dot_D = 0.0
            D_dot_v = 0.0
            v_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                v = v_rows[row*n + i]
                D = y - x
                A, A_low = jit.add_square(A, A_low, x, kappa)
                B, B_low = jit.add_square(B, B_low, y, kappa)
                D_dot_D = jit.add_product(D_dot_D, D, D)
                D_dot_v = jit.add_product(D_dot_v, D, v)
                v_dot_x = jit.add_product(v_dot_x, v, x)
            A = jit.one_minus_scaled(kappa, A, A_low)
            B = jit.one_minus_scaled(kappa, B, B_low)
            work[0*BLOCK + row] = A
            work[1*BLOCK + row] = B
            work[2*BLOCK + row] = D_dot_D
            work[3*BLOCK + row] = D_dot_v
            work[5*BLOCK + row] = v_dot_x
        for row in range(count):
            A = work[0*BLOCK + row]
            B = work[1*BLOCK + row]
            D_dot_D = work[2*BLOCK + row]
            D_dot_v = work[3*BLOCK + row]
            v_dot_x = work[5*BLOCK + row]
            DD = D_dot_D*kappa
            cosine = A/2 + B/2 + DD/2
            factor_2 = D_dot_v*kappa
            factor_4 = -kappa*v_dot_x
            weight = 2/(A*B + DD)
            factor_9 = cosine*weight
            factor_10 = B/A
            work[4*BLOCK + row] = factor_2
            work[6*BLOCK + row] = factor_4
            work[11*BLOCK + row] = weight
            work[12*BLOCK + row] = factor_9
            work[13*BLOCK + row] = factor_10
        for row in range(count):
            factor_2 = work[4*BLOCK + row]
            factor_4 = work[6*BLOCK + row]
            D_dot_Kw = 0.0
            Kw_dot_x = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                D = y - x
                Kw = x*factor_2 + D*factor_4
                D_dot_Kw = jit.add_product(D_dot_Kw, D, Kw)
                Kw_dot_x = jit.add_product(Kw_dot_x, Kw, x)
            work[7*BLOCK + row] = D_dot_Kw
            work[9*BLOCK + row] = Kw_dot_x
        for row in range(count):
            D_dot_Kw = work[7*BLOCK + row]
            Kw_dot_x = work[9*BLOCK + row]
            factor_6 = D_dot_Kw*kappa
            factor_8 = -Kw_dot_x*kappa
            work[8*BLOCK + row] = factor_6
            work[10*BLOCK + row] = factor_8
        for row in range(count):
            factor_2 = work[4*BLOCK + row]
            factor_4 = work[6*BLOCK + row]
            factor_6 = work[8*BLOCK + row]
            factor_8 = work[10*BLOCK + row]
            weight = work[11*BLOCK + row]
            factor_9 = work[12*BLOCK + row]
            factor_10 = work[13*BLOCK + row]
            end_dot_end = 0.0
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                v = v_rows[row*n + i]
                D = y - x
                Kw = x*factor_2 + D*factor_4
                KKw = x*factor_6 + D*factor_8
                rotated = v + Kw*factor_9 + KKw*weight
                end = rotated*factor_10
                end_dot_end = jit.add_product(end_dot_end, end, end)
            work[14*BLOCK + row] = end_dot_end
        for row in range(count):
            A = work[0*BLOCK + row]
            B = work[1*BLOCK + row]
            end_dot_end = work[14*BLOCK + row]
            is_accepted = (A >= 1.0e-13) & (B >= 1.0e-13) & (end_dot_end <= 1.0e+300)
            accepted[row] = is_accepted
        for row in range(count):
            factor_2 = work[4*BLOCK + row]
            factor_4 = work[6*BLOCK + row]
            factor_6 = work[8*BLOCK + row]
            factor_8 = work[10*BLOCK + row]
            weight = work[11*BLOCK + row]
            factor_9 = work[12*BLOCK + row]
            factor_10 = work[13*BLOCK + row]
            for i in range(n):
                x = x_rows[row*n + i]
                y = y_rows[row*n + i]
                v = v_rows[row*n + i]
                D = y - x
                Kw = x*factor_2 + D*factor_4
                KKw = x*factor_6 + D*factor_8
                rotated = v + Kw*factor_9 + KKw*weight
                end = rotated*factor_10
                out[row*n + i] = end
