(* Builds a Huffman code for a made-up text, encodes the text, and decodes it again. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

type tree = Letter of int * int | Fork of int * tree * tree

let next_random seed = seed * 48271 mod 2147483647
let weight = function Letter (w, _) | Fork (w, _, _) -> w

let rec invent count seed text =
  if count = 0 then text
  else invent (count - 1) (next_random seed) ((97 + seed mod (seed / 64 mod 26 + 1)) :: text)

let frequencies text =
  let add found c =
    match found with
    | Letter (w, d) :: rest when d = c -> Letter (w + 1, c) :: rest
    | _ -> Letter (1, c) :: found
  in
  List.fold_left add [] (List.stable_sort Int.compare text)

let rec insert tree = function
  | first :: rest when weight first < weight tree -> first :: insert tree rest
  | trees -> tree :: trees

let rec combine = function
  | [] -> failwith "no letters"
  | [ tree ] -> tree
  | a :: b :: rest -> combine (insert (Fork (weight a + weight b, a, b)) rest)

let rec codes tree path =
  match tree with
  | Letter (_, c) -> [ (c, List.rev path) ]
  | Fork (_, left, right) -> codes left (false :: path) @ codes right (true :: path)

let encode table text =
  List.concat (List.map (fun c -> match List.assq_opt c table with Some bits -> bits | None -> []) text)

let decode root bits =
  let step ((tree, text) as state) bit =
    match tree with
    | Letter _ -> state
    | Fork (_, left, right) -> (
      match if bit then right else left with
      | Letter (_, c) -> (root, c :: text)
      | below -> (below, text))
  in
  List.rev (snd (List.fold_left step (root, []) bits))

let rec repeat size round total =
  if round = 0 then total
  else
    let text = invent size (next_random round) [] in
    let lighter a b = Int.compare (weight a) (weight b) in
    let root = combine (List.stable_sort lighter (frequencies text)) in
    let bits = encode (codes root []) text in
    if List.equal Int.equal (decode root bits) text then repeat size (round - 1) (total + List.length bits)
    else -1

let () =
  let size = read () in
  let rounds = read () in
  Printf.printf "%d\n" (repeat size rounds 0)
