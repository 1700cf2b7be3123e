/* mtv-fit: the maximum entropy model of listed itemsets. */
#include "base/memory.h"
#include "cli/options.h"
#include "cli/tool.h"
#include "model/scaling/scaled.h"
#include "mtv-fit/block_table.h"
#include "text/model/file.h"
#include "text/model/spec_options.h"

enum solver { SOLVER_TRELLIS, SOLVER_SCALING };

struct options {
    struct command_line line;
    const char *data_path;
    struct spec_options spec;
    int solver;
    bool blocks;
};

static struct options parse_options(int argc, char **argv)
{
    static const char *const solvers[] = {"trellis", "scaling", NULL};
    struct options options = {0};
    const struct option table[] = {
        {'d', "data", "DATA", "count the itemsets in DATA, and ignore the lists' numbers",
         .input = &options.data_path},
        SPEC_OPTIONS(options.spec),
        {0, "solver", "SOLVER", "trellis (default), or scaling: the paper's iterative scaling over blocks",
         .choice = &options.solver, .choices = solvers},
        {0, "blocks", NULL, "print the paper's blocks, with their sizes and probabilities",
         .flag = &options.blocks},
    };
    const struct command command = {
        .name = "mtv-fit",
        .synopsis = "[-d DATA] [OPTION...] [LIST...]",
        .purpose =
            "Fits the maximum entropy model of the listed itemsets. A LIST may be a model, edited or cut.\n"
            "Without DATA, frequencies come from the lists, and their single items are the background.",
        .example = "  printf 'bread,butter\\nbeer,crisps\\n' | mtv-fit -d shop.bin > shop.mtv",
        .options = table,
        .option_count = LENGTH(table),
        .most_operands = SIZE_MAX,
    };
    options.line = command_parse(&command, argc, argv);
    for (size_t i = 0; i < MAX(options.line.operand_count, 1); i++)
        command_claim_input(i < options.line.operand_count ? options.line.operands[i] : NULL);
    for (size_t i = 0; i < options.line.operand_count && !options.blocks; i++)
        command_allow_update(options.line.operands[i], "model");
    spec_options_check(&options.spec);
    return options;
}

static struct model_spec *read_lists(const struct options *options, const struct count_source *evidence)
{
    struct error error;
    const size_t count = MAX(options->line.operand_count, 1);
    struct model_text *texts = allocate(count, sizeof *texts);
    for (size_t i = 0; i < count; i++) {
        if (!model_text_load(&texts[i], i < options->line.operand_count ? options->line.operands[i] : NULL,
                             &error))
            die(&error);
    }
    struct model_spec *spec = spec_or_die(&options->spec, evidence, texts, count);
    for (size_t i = 0; i < count; i++)
        free(texts[i].bytes);
    free(texts);
    return spec;
}

static _Noreturn void die_unfitted(const struct model_spec *spec, struct error *error)
{
    spec_blame_rounding(spec, error);
    die(error);
}

static void write_model(struct output *output, struct model *model, const struct error *error)
{
    if (model == NULL)
        die(error);
    model_write(output, model);
    model_free(model);
}

static void solve_by_scaling(struct output *output, const struct model_spec *spec, bool blocks)
{
    const unsigned kinds = spec->background.kinds;
    if ((kinds & BACKGROUND_SIZES) != 0 ||
        ((kinds & BACKGROUND_ATTRIBUTES) != 0 && items_attribute_count(spec->items) > 0))
        die_usage("--solver scaling and --blocks know no sizes or attributes; give -b items or -b none");
    struct error error;
    struct constraint *constraints = spec_constraints(spec);
    const struct scaling_problem problem = {
        spec->items, (kinds & BACKGROUND_ITEMS) != 0 ? spec->margins.frequencies : NULL, constraints,
        spec->known.count + spec->summary.count};
    if (blocks) {
        struct scaling *scaling = scaling_solve(&problem, &error);
        if (scaling == NULL)
            die_unfitted(spec, &error);
        block_table_write(output, &problem, scaling);
        scaling_free(scaling);
    } else {
        struct model *model = model_by_scaling(&problem, spec->known.count, &spec->margins, kinds, &error);
        if (model == NULL)
            die_unfitted(spec, &error);
        model->score = spec->score;
        write_model(output, model, &error);
    }
    free(constraints);
}

int main(int argc, char **argv)
{
    const struct options options = parse_options(argc, argv);
    struct output *output = output_open_or_die(options.line.output_path, OUTPUT_TEXT);
    struct counted_data *data = options.data_path != NULL ? counted_data_or_die(options.data_path) : NULL;
    struct model_spec *spec = read_lists(&options, data != NULL ? &data->evidence : NULL);

    struct error error;
    if (options.blocks || options.solver == SOLVER_SCALING)
        solve_by_scaling(output, spec, options.blocks);
    else
        write_model(output, spec_fit(spec, &error), &error);
    spec_free(spec);
    counted_data_free(data);
    return output_close(output);
}
