"""Times graph-tool on one snapshot, as DrivenPeer describes.

A last argument gives the number of threads. With more than one, only PageRank runs, since nothing else uses them.
"""

import sys
import time
from pathlib import Path

import graph_tool
import numpy
from graph_tool import centrality, topology

ROUNDS = 20


def best(name, *tries):
    """Prints the shortest time of the tries, and returns the last result."""
    seconds = []
    for attempt in tries:
        result = None  # Frees the last try's memory for this one.
        start = time.perf_counter()
        result = attempt()
        seconds.append(time.perf_counter() - start)
    print(name, min(seconds))
    return result


def analyse(binary, vertices, source, folder, threads):
    graph_tool.openmp_set_num_threads(threads)
    edges = numpy.fromfile(binary, dtype="<u4").reshape(-1, 3)
    ends = edges[:, :2].copy()

    def build():
        built = graph_tool.Graph()
        built.add_vertex(vertices)
        built.add_edge_list(ends)
        return built

    def rank(*schedule):
        graph_tool.openmp_set_schedule(*schedule)
        return centrality.pagerank(graph, epsilon=0, max_iter=ROUNDS).a

    def distances(weights):
        return topology.shortest_distance(graph, graph.vertex(source), weights=weights).a

    def write(name, values):
        values.astype(">f8").tofile(folder / name)

    if threads > 1:
        graph = build()
        write("pagerank", best(
            "pagerank", lambda: rank("static", 0), lambda: rank("dynamic", 1024), lambda: rank("static", 0)))
        return
    graph = best("build", build, build)
    weights = graph.new_edge_property("int32_t", vals=edges[:, 2])
    write("pagerank", best("pagerank", *[lambda: rank("static", 0)] * 2))
    labels = best("wcc", *[lambda: topology.label_components(graph, directed=False)[0].a] * 3)
    write("wcc", numpy.unique(labels, return_index=True)[1][labels])
    for name, used in ("bfs", None), ("sssp", weights):
        found = best(name, *[lambda used=used: distances(used)] * 3)
        write(name, numpy.where(found == numpy.iinfo(found.dtype).max, numpy.nan, found))


analyse(sys.argv[2], int(sys.argv[3]), int(sys.argv[4]), Path(sys.argv[5]), int(sys.argv[6]))
