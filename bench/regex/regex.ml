(* Counts the made-up words that a regular expression matches, by backtracking with continuations. *)

let read () : int = Scanf.scanf " %d" (fun n -> n)

type regex = Char of int | Then of regex * regex | Or of regex * regex | Star of regex

let rec matches regex text accept =
  match regex with
  | Char c -> (match text with first :: rest when first = c -> accept rest | _ -> false)
  | Then (a, b) -> matches a text (fun rest -> matches b rest accept)
  | Or (a, b) -> matches a text accept || matches b text accept
  | Star a -> accept text || matches a text (fun rest -> matches regex rest accept)

let rec word letters seed = if letters = 0 then [] else (seed mod 3) :: word (letters - 1) (seed / 3)

let pattern =
  let a = Char 0 and b = Char 1 and c = Char 2 in
  Then (Star (Or (a, Or (b, Or (c, Then (a, b))))), Then (a, Then (Or (b, c), Star (Or (a, Or (b, Then (c, c)))))))

let rec count words seed found =
  if words = 0 then found
  else
    let fits = matches pattern (word 18 seed) (fun rest -> rest == []) in
    count (words - 1) (seed * 48271 mod 2147483647) (if fits then found + 1 else found)

let () = Printf.printf "%d\n" (count (read ()) 1 0)
