(* A simulation's event queue as a leftist heap: takes the earliest event, and schedules a later one. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

type heap = Empty | Node of int * int * heap * heap

let rank_of = function Empty -> 0 | Node (rank, _, _, _) -> rank

let balanced time a b =
  if rank_of a >= rank_of b then Node (rank_of b + 1, time, a, b)
  else Node (rank_of a + 1, time, b, a)

let rec merge a b =
  match a, b with
  | Empty, _ -> b
  | _, Empty -> a
  | Node (_, ta, la, ra), Node (_, tb, lb, rb) ->
    if ta <= tb then balanced ta la (merge ra b) else balanced tb lb (merge a rb)

let schedule time h = merge (Node (1, time, Empty, Empty)) h
let next_random seed = ((seed * 1103515245) + 12345) mod 2147483648

let rec fill (count : int) seed h =
  if count = 0 then h else fill (count - 1) (next_random seed) (schedule (seed / 1024) h)

let rec simulate (steps : int) seed h =
  match h with
  | Empty -> failwith "no event"
  | Node (_, time, l, r) ->
    if steps = 0 then time
    else simulate (steps - 1) (next_random seed) (schedule (time + (seed / 1024)) (merge l r))

let () =
  let events = read () in
  let steps = read () in
  Printf.printf "%d\n" (simulate steps 7 (fill events 1 Empty))
