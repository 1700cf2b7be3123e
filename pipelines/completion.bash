# Bash completion for mtv and its tools. Options and their values come from the tools themselves.

# _mtv_choices OPTION TOOL...: prints the values that OPTION takes, which a tool lists when given a wrong one.
_mtv_choices() {
    local option=$1 tool
    shift
    for tool; do
        "$tool" "$option" '?' --help 2>&1 </dev/null | sed -n "s/.* takes one of \(.*\), not '?'.*/\1/p"
    done | tr -s ', ' '\n' | sort -u
}

_mtv() {
    local tool=${1/#\~/$HOME} word=$2 previous=$3 offers='' prefix=''
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ $word == -* ]]; then
        offers=$("$tool" --help 2>/dev/null | sed -nE 's/^  (-., |    )(--[a-z0-9-]+).*/\2/p')
    elif [[ $previous == -b || $previous == --background ]]; then
        offers='auto none items sizes attributes exclusive'
        prefix=${word%"${word##*,}"}
    elif [[ $previous == --segments ]]; then
        offers=auto
    elif [[ $previous == --role ]]; then
        offers='order= item= list= flag= category= number= date= weight= quantity= name= ignore='
        compopt -o nospace 2>/dev/null || true
    elif [[ $previous == --?* ]]; then
        case ${tool##*/} in
        mtv-significance) offers=$(_mtv_choices "$previous" "${tool%mtv*}"{fimi2bin,mtv-step,mtv-pval}) ;;
        *) offers=$(_mtv_choices "$previous" "$tool") ;;
        esac
    fi
    # With nothing to offer, Bash completes file names.
    mapfile -t COMPREPLY < <(compgen -P "$prefix" -W "$offers" -- "${word#"$prefix"}")
}

complete -o default -F _mtv bin2fimi fimi2bin mtv mtv-{cands,fit,links,predict,pval,query,report,rules,sample,score,segments,significance,split,step}
