(* Conway's Life on a plane with no edge, from the R-pentomino. A world is a sorted list of cells. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

let compare_cells (x, y) (u, v) = if x = u then Int.compare y v else Int.compare x u

let neighbours (x, y) =
  [ (x - 1, y - 1); (x - 1, y); (x - 1, y + 1); (x, y - 1); (x, y + 1); (x + 1, y - 1); (x + 1, y); (x + 1, y + 1) ]

let rec runs = function [] -> [] | cell :: rest -> run cell 1 rest

and run cell count = function
  | other :: rest when compare_cells cell other = 0 -> run cell (count + 1) rest
  | cells -> (cell, count) :: runs cells

let rec survivors counted world =
  match (counted, world) with
  | [], _ -> []
  | (cell, 3) :: rest, _ -> cell :: survivors rest world
  | (cell, 2) :: rest, old :: others ->
    let order = compare_cells old cell in
    if order < 0 then survivors counted others
    else if order = 0 then cell :: survivors rest others
    else survivors rest world
  | _ :: rest, _ -> survivors rest world

let rec after generations world =
  if generations = 0 then world
  else
    let sorted = List.stable_sort compare_cells (List.concat (List.map neighbours world)) in
    after (generations - 1) (survivors (runs sorted) world)

let () =
  let world = after (read ()) [ (0, 1); (1, 0); (1, 1); (1, 2); (2, 0) ] in
  let count, sum = List.fold_left (fun (count, sum) (x, y) -> (count + 1, sum + x * y)) (0, 0) world in
  Printf.printf "(%d, %d)\n" count sum
