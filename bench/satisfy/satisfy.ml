(* Decides pseudo-random formulas of three literals a clause, by Davis, Logemann and Loveland's search. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

type answer = Unsatisfiable | Model of int list

let next_random seed = seed * 48271 mod 2147483647

let rec formula variables clauses seed =
  let literal s = if s / 1024 mod 2 = 0 then s mod variables + 1 else -(s mod variables + 1) in
  if clauses = 0 then []
  else
    let a = next_random seed in
    let b = next_random a in
    let c = next_random b in
    [ literal a; literal b; literal c ] :: formula variables (clauses - 1) c

let assume (chosen : int) clauses =
  List.map
    (List.filter (fun l -> l <> -chosen))
    (List.filter (fun clause -> not (List.exists (fun l -> l = chosen) clause)) clauses)

let is_urgent = function [] | [ _ ] -> true | _ -> false

let rec solve clauses model =
  match (List.find_opt is_urgent clauses, clauses) with
  | Some [ forced ], _ -> solve (assume forced clauses) (forced :: model)
  | None, [] -> Model model
  | None, (guess :: _) :: _ -> (
    match solve (assume guess clauses) (guess :: model) with
    | Unsatisfiable -> solve (assume (-guess) clauses) (-guess :: model)
    | found -> found)
  | _ -> Unsatisfiable

let rec repeat variables round satisfied total =
  if round = 0 then (satisfied, total)
  else
    match solve (formula variables (variables * 43 / 10) round) [] with
    | Model model -> repeat variables (round - 1) (satisfied + 1) (total + List.fold_left ( + ) 0 model)
    | Unsatisfiable -> repeat variables (round - 1) satisfied total

let () =
  let variables = read () in
  let rounds = read () in
  let satisfied, total = repeat variables rounds 0 0 in
  Printf.printf "(%d, %d)\n" satisfied total
