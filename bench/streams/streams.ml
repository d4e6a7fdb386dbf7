(* The n-th prime, from a sieve of lazy streams: each prime adds a filter to the stream after it. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

type 'a stream = Cell of 'a * (unit -> 'a stream)

let head (Cell (h, _)) = h
let force (Cell (_, rest)) = rest ()
let rec from (n : int) = Cell (n, fun () -> from (n + 1))

let rec filter keep s =
  if keep (head s) then Cell (head s, fun () -> filter keep (force s)) else filter keep (force s)

let rec sieve s =
  let p = head s in
  Cell (p, fun () -> sieve (filter (fun n -> n mod p <> 0) (force s)))

let rec nth (n : int) s = if n = 1 then head s else nth (n - 1) (force s)
let () = Printf.printf "%d\n" (nth (read ()) (sieve (from 2)))
