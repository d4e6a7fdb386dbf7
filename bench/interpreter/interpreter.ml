(* Interprets a small program, held as a tree, that sums a quadratic over a range by recursion. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

type expr =
  | Constant of int
  | Variable of int
  | Plus of expr * expr
  | Minus of expr * expr
  | Times of expr * expr
  | Bind of expr * expr
  | IfZero of expr * expr * expr
  | Again of expr * expr

let rec lookup (index : int) (env : int list) =
  match env with
  | [] -> failwith "unbound"
  | value :: rest -> if index = 0 then value else lookup (index - 1) rest

let rec eval program e env =
  match e with
  | Constant n -> n
  | Variable index -> lookup index env
  | Plus (a, b) -> (eval program a env + eval program b env) mod 1000003
  | Minus (a, b) -> eval program a env - eval program b env
  | Times (a, b) -> eval program a env * eval program b env
  | Bind (value, body) -> eval program body (eval program value env :: env)
  | IfZero (test, yes, no) ->
    if eval program test env = 0 then eval program yes env else eval program no env
  | Again (a, b) ->
    let first = eval program a env in
    let second = eval program b env in
    eval program program [ first; second ]

let () =
  let step =
    Bind
      ( Times (Variable 0, Variable 0),
        Again
          ( Minus (Variable 1, Constant 1),
            Plus (Variable 2, Plus (Variable 0, Times (Constant 3, Variable 1))) ) )
  in
  let sum = IfZero (Variable 0, Variable 1, step) in
  Printf.printf "%d\n" (eval sum sum [ read (); 0 ])
