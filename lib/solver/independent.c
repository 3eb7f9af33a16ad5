/* Fronts gather into clusters. The open vector whose clusters hold the fewest open vectors between them is taken
 * next, and those clusters merge, which completes it. A cluster's fronts are summed and eliminated once enough of
 * its vectors are complete. */
#include "solver/independent.h"

#include "base/union_find.h"
#include "base/vec.h"

#include <string.h>

/* Ends a list of fronts. */
enum { NO_FRONT = -1 };

/* Each front of the set starts a cluster, and a merged one goes by its least number. Its fronts are a linked list.
 */
typedef struct {
    int open_count, *open; /* its open vectors */
    int completed;         /* vectors, since they were last eliminated */
    int first_front, last_front;
    front_t front; /* the given one, or what an elimination has left */
    int next_front;
    pool_t pool; /* of a front that an elimination has left */
    long visit;
} cluster_t;

typedef struct {
    int first, count; /* the clusters that hold it, among `holders`. Merges leave repeats there for a while. */
    int holder_count; /* without the repeats */
    int next;         /* with the same degree, or NO_VECTOR */
    int column;       /* in the front that is being summed */
    long visit;
} vector_record_t;

typedef struct {
    pool_t *pool;
    run_t *run;
    const vector_set_t *set;
    basis_choice_t choice;
    vector_record_t *vectors;
    cluster_t *clusters;
    int *sets, *holders;
    int *gathered; /* room for every vector */
    long visit;
} basis_search_t;

static rm_status_t start_clusters(basis_search_t *search) {
    const vector_set_t *set = search->set;
    for (int f = 0; f < set->front_count; f++) {
        const front_t *front = &set->fronts[f];
        search->clusters[f] = (cluster_t){.open_count = front->width,
                                          .open = front->vector,
                                          .first_front = f,
                                          .last_front = f,
                                          .next_front = NO_FRONT,
                                          .front = *front};
        for (int j = 0; j < front->width; j++)
            search->vectors[front->vector[j]].holder_count++;
    }
    int total = 0;
    for (int v = 0; v < set->count; v++) {
        search->vectors[v].first = total;
        total += search->vectors[v].holder_count;
    }
    NEW(search->pool, search->holders, total);
    for (int f = 0; f < set->front_count; f++)
        for (int j = 0; j < set->fronts[f].width; j++) {
            vector_record_t *vector = &search->vectors[set->fronts[f].vector[j]];
            search->holders[vector->first + vector->count++] = f;
        }
    return RM_OK;
}

/* Names each of the vector's clusters once, by its present number. */
static void update_holders(basis_search_t *search, vector_record_t *vector) {
    int *holders = search->holders + vector->first;
    int count = 0;
    search->visit++;
    for (int i = 0; i < vector->count; i++) {
        const int holder = union_find_root(search->sets, holders[i]);
        if (search->clusters[holder].visit != search->visit)
            holders[count++] = holder;
        search->clusters[holder].visit = search->visit;
    }
    vector->count = count;
}

/* Lists the open vectors of this one's clusters in `gathered`, and returns their count, which is its degree. */
static int gather_neighbours(basis_search_t *search, vector_record_t *vector) {
    update_holders(search, vector);
    int degree = 0;
    for (int i = 0; i < vector->count; i++) {
        const cluster_t *cluster = &search->clusters[search->holders[vector->first + i]];
        for (int j = 0; j < cluster->open_count; j++) {
            vector_record_t *other = &search->vectors[cluster->open[j]];
            if (other->visit != search->visit)
                search->gathered[degree++] = cluster->open[j];
            other->visit = search->visit;
        }
    }
    return degree;
}

/* Sizes the sum of a cluster's fronts, and gives each vector its column there. */
static front_t lay_out_sum(basis_search_t *search, const cluster_t *cluster) {
    front_t sum = {.vector = search->gathered};
    search->visit++;
    for (int f = cluster->first_front; f != NO_FRONT; f = search->clusters[f].next_front) {
        const front_t *front = &search->clusters[f].front;
        sum.height += front->height;
        for (int j = 0; j < front->width; j++) {
            vector_record_t *vector = &search->vectors[front->vector[j]];
            if (vector->visit == search->visit)
                continue;
            vector->visit = search->visit;
            vector->column = sum.width;
            sum.vector[sum.width++] = front->vector[j];
        }
    }
    return sum;
}

/* Stacks the cluster's fronts, and frees them. */
static void fill_sum(basis_search_t *search, const cluster_t *cluster, front_t *sum) {
    int row = 0;
    for (int f = cluster->first_front; f != NO_FRONT; f = search->clusters[f].next_front) {
        cluster_t *owner = &search->clusters[f];
        const front_t *front = &owner->front;
        for (int j = 0; j < front->width; j++)
            memcpy(sum->values + (long)search->vectors[front->vector[j]].column * sum->height + row,
                   front->values + (long)j * front->height, (size_t)front->height * sizeof(double));
        row += front->height;
        search->pool->bytes -= owner->pool.bytes;
        pool_free(&owner->pool);
    }
}

static rm_status_t eliminate(basis_search_t *search, int index) {
    cluster_t *cluster = &search->clusters[index];
    SCRATCH(scratch);
    front_t sum = lay_out_sum(search, cluster);
    const double values = (double)sum.height * sum.width;
    TRY(budget_require(&search->run->budget, 2 * sizeof(double) * values, "the choice of the constraints"));
    NEW(&scratch, sum.values, values);
    fill_sum(search, cluster, &sum);
    TRY(front_eliminate(&cluster->pool, search->run, &sum, &search->choice, &cluster->front));
    search->pool->bytes += cluster->pool.bytes;
    cluster->first_front = index;
    cluster->last_front = index;
    cluster->next_front = NO_FRONT;
    cluster->completed = 0;
    return RM_OK;
}

/* Joins the vector's clusters, and returns the number of the whole. Its open vectors are left to the caller. */
static int join_holders(basis_search_t *search, const vector_record_t *vector) {
    const int *holders = search->holders + vector->first;
    int root = holders[0];
    for (int i = 0; i < vector->count; i++)
        root = min_int(root, holders[i]);
    cluster_t *whole = &search->clusters[root];
    for (int i = 0; i < vector->count; i++) {
        const cluster_t *part = &search->clusters[holders[i]];
        for (int j = 0; j < part->open_count; j++)
            search->vectors[part->open[j]].holder_count--;
        if (part == whole)
            continue;
        union_find_join(search->sets, root, holders[i]);
        search->clusters[whole->last_front].next_front = part->first_front;
        whole->last_front = part->last_front;
        whole->completed += part->completed;
    }
    return root;
}

/* The vector's neighbours have just been gathered. */
static rm_status_t merge_around(basis_search_t *search, const vector_record_t *vector, int degree) {
    /* An elimination passes over all of the open vectors, so it waits until it has this share of them to decide. */
    const double worth_eliminating = 0.06;
    const int root = join_holders(search, vector);
    cluster_t *whole = &search->clusters[root];
    whole->open_count = 0;
    for (int i = 0; i < degree; i++) {
        const int other = search->gathered[i];
        search->vectors[other].holder_count++;
        if (search->vectors[other].holder_count > 1) {
            search->gathered[whole->open_count++] = other;
        } else {
            search->choice.state[other] = VECTOR_COMPLETE;
            whole->completed++;
        }
    }
    COPY(search->pool, whole->open, search->gathered, whole->open_count);
    return whole->completed >= worth_eliminating * whole->open_count ? eliminate(search, root) : RM_OK;
}

/* A vector is filed under the degree that it had last, and filed again if that has grown by the time of its turn.
 */
static rm_status_t eliminate_by_degree(basis_search_t *search) {
    const int count = search->set->count;
    int *first; /* with each degree */
    NEW(search->pool, first, count + 1);
    for (int degree = 0; degree <= count; degree++)
        first[degree] = NO_VECTOR;
    for (int v = 0; v < count; v++) {
        search->vectors[v].next = first[0];
        first[0] = v;
    }
    for (int least = 0; least <= count; least++)
        while (first[least] != NO_VECTOR) {
            const int v = first[least];
            vector_record_t *vector = &search->vectors[v];
            first[least] = vector->next;
            if (search->choice.state[v] != VECTOR_OPEN || vector->count == 0)
                continue;
            TRY(run_poll(search->run));
            const int degree = gather_neighbours(search, vector);
            if (degree <= least) {
                TRY(merge_around(search, vector, degree));
            } else {
                vector->next = first[degree];
                first[degree] = v;
            }
        }
    return RM_OK;
}

rm_status_t choose_independent(run_t *run, const vector_set_t *set, bool *chosen) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    basis_search_t search = {.pool = &scratch, .run = run, .set = set, .choice.least = set->least};
    NEW(&scratch, search.choice.state, set->count);
    NEW(&scratch, search.choice.rival, set->count);
    NEW(&scratch, search.vectors, set->count);
    NEW(&scratch, search.gathered, set->count);
    NEW(&scratch, search.clusters, set->front_count);
    for (int v = 0; v < set->count; v++)
        search.choice.rival[v] = NO_VECTOR;
    TRY(union_find_create(&scratch, set->front_count, &search.sets));
    TRY(start_clusters(&search));
    const rm_status_t status = eliminate_by_degree(&search);
    for (int f = 0; f < set->front_count; f++)
        pool_free(&search.clusters[f].pool);
    for (int v = 0; v < set->count; v++)
        chosen[v] = search.choice.state[v] == VECTOR_CHOSEN;
    return status;
}
