"""INPUT PROGRAM, END INPUT PROGRAM, END CASE and END FILE, each of which is only its name."""

from npar.syntax.parsing import no_arguments

parse_input_program = parse_end_input_program = parse_end_case = parse_end_file = no_arguments
