(* Makes up words, groups those with the same letters, and finds the largest group. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)
let next_random seed = seed * 48271 mod 2147483647
let of_chars list = String.of_seq (List.to_seq list)
let chars text = List.init (String.length text) (String.get text)

let word seed =
  let rec letters left digits =
    if left = 0 then [] else Char.unsafe_chr (97 + (digits mod 12)) :: letters (left - 1) (digits / 12)
  in
  of_chars (letters (4 + (seed mod 4)) (seed / 4))

let rec invent count seed words = if count = 0 then words else invent (count - 1) (next_random seed) (word seed :: words)

let groups words =
  let keyed = List.combine (List.map (fun w -> of_chars (List.stable_sort Char.compare (chars w))) words) words in
  let add (k, w) = function
    | (key, same) :: rest when String.equal key k -> (key, w :: same) :: rest
    | found -> (k, [ w ]) :: found
  in
  List.fold_right add (List.stable_sort (fun (a, _) (b, _) -> String.compare a b) keyed) []

let score size round =
  let found = groups (invent size (next_random (round + 1)) []) in
  List.length found + (1000 * List.fold_left Int.max 0 (List.map (fun (_, same) -> List.length same) found))

let () =
  let size = read () in
  let rounds = read () in
  Printf.printf "%d\n" (List.fold_left ( + ) 0 (List.init rounds (score size)))
