#include "mtv-report/kinds.h"

#include "cli/tool.h"

static void release_dataset(void *dataset)
{
    dataset_free(dataset);
}

const struct dataset *request_rows(const struct request *request, const struct items *items)
{
    struct error error;
    struct dataset *dataset = dataset_load_numbered(request->data_path, items, &error);
    if (dataset == NULL)
        die(&error);
    return pool_adopt(dataset, release_dataset);
}
