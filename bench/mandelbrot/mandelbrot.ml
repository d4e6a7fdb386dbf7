(* The total number of steps that the points of a grid take to escape the Mandelbrot set. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

let one = 16777216
let times a b = a * b / one
let square (x, y) = (times x x - times y y, 2 * times x y)
let plus (x, y) (u, v) = (x + u, y + v)
let norm (x, y) = times x x + times y y

let rec escape c z (steps : int) =
  if steps = 200 || norm z > 4 * one then steps else escape c (plus (square z) c) (steps + 1)

let rec sum_over (i : int) n f sum = if i = n then sum else sum_over (i + 1) n f (sum + f i)

let () =
  let size = read () in
  let point x y = ((3 * one * x / size) - (2 * one), (2 * one * y / size) - one) in
  let line y = sum_over 0 size (fun x -> escape (point x y) (0, 0) 0) 0 in
  Printf.printf "%d\n" (sum_over 0 size line 0)
