(* Searches the boards of the eight-puzzle breadth first, with a queue and an AA tree of those seen. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

type 'a set = Empty | Node of int * 'a set * 'a * 'a set

let rec compare_boards (xs : int list) ys =
  match (xs, ys) with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | x :: xs, y :: ys -> if x < y then -1 else if x > y then 1 else compare_boards xs ys

let skew = function
  | Node (level, Node (below, a, x, b), y, c) when below = level -> Node (level, a, x, Node (level, b, y, c))
  | set -> set

let split = function
  | Node (level, a, x, Node (_, b, y, (Node (far, _, _, _) as c))) when far = level ->
    Node (level + 1, Node (level, a, x, b), y, c)
  | set -> set

let rec add set x =
  match set with
  | Empty -> Node (1, Empty, x, Empty)
  | Node (level, left, y, right) ->
    split (skew (if compare_boards x y < 0 then Node (level, add left x, y, right) else Node (level, left, y, add right x)))

let rec has set x =
  match set with
  | Empty -> false
  | Node (_, left, y, right) ->
    let order = compare_boards x y in
    order = 0 || has (if order < 0 then left else right) x

let moves = function
  | [] -> []
  | gap :: tiles ->
    let is_next t = t >= 0 && t < 9 && (t / 3 = gap / 3 || t mod 3 = gap mod 3) in
    let slide (t : int) = t :: List.map (fun at -> if at = t then gap else at) tiles in
    List.map slide (List.filter is_next [ gap - 3; gap - 1; gap + 1; gap + 3 ])

let rec search front back seen left count =
  match front with
  | [] -> if left = 0 || back = [] then count else search (List.rev back) [] seen (left - 1) count
  | board :: rest when has seen board -> search rest back seen left count
  | board :: rest -> search rest (moves board @ back) (add seen board) left (count + 1)

let () =
  let depth = read () and places = List.init 9 Fun.id in
  let from gap = search [ gap :: List.filter (fun at -> at <> gap) places ] [] Empty depth 0 in
  Printf.printf "[%s]\n" (String.concat ", " (List.map (fun gap -> string_of_int (from gap)) places))
