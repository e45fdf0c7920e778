namespace RGtd.Analysis;

/// <summary>Searches in the graph that has an edge from row to column for each entry of a matrix.</summary>
internal static class GraphSearch
{
    /// <summary>
    /// An order for elimination. Each class of nodes that reach each other comes after the classes that it leads to
    /// (Kosaraju), and within a class neighbours stay close (reverse Cuthill–McKee).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> EliminationOrder(SparseRows graph)
    {
        List<int> order = new(graph.Size);
        var placed = new bool[graph.Size];
        foreach (int root in LastFinishedFirst(graph.Transposed()))
        {
            int first = order.Count;
            Place(root);
            for (int next = first; next < order.Count; next++)
            {
                foreach (int successor in graph.Columns(order[next]))
                {
                    Place(successor);
                }
            }

            order.Reverse(first, order.Count - first);
        }

        return order;

        void Place(int node)
        {
            if (!placed[node])
            {
                placed[node] = true;
                order.Add(node);
            }
        }
    }

    /// <summary>The nodes that can be reached from some origins, which are among them.</summary>
    public static bool[] Reached(SparseRows graph, IEnumerable<int> origins)
    {
        var reached = new bool[graph.Size];
        Search(graph, origins, reached);
        return reached;
    }

    /// <summary>
    /// One node of each closed class: nodes that all reach each other, and reach no other and no exit.
    /// </summary>
    public static List<int> ClosedClasses(SparseRows graph, IEnumerable<int> exits)
    {
        SparseRows backward = graph.Transposed();
        bool[] settled = Reached(backward, exits);
        List<int> representatives = [];

        // As in Kosaraju's algorithm, the last node that a backward search finishes lies in a class that leads nowhere.
        foreach (int node in LastFinishedFirst(backward).Where(node => !settled[node]))
        {
            representatives.Add(node);
            Search(backward, [node], settled);
        }

        return representatives;
    }

    private static IEnumerable<int> LastFinishedFirst(SparseRows graph) =>
        Enumerable.Reverse(Search(graph, Enumerable.Range(0, graph.Size), new bool[graph.Size]));

    /// <summary>Marks nodes as seen, depth first, and gives the order in which it is done with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> Search(SparseRows graph, IEnumerable<int> roots, bool[] seen)
    {
        List<int> finished = [];
        Stack<(int Node, int EdgesTried)> path = [];
        foreach (int root in roots)
        {
            Visit(root);
            while (path.TryPop(out (int Node, int EdgesTried) top))
            {
                ReadOnlySpan<int> successors = graph.Columns(top.Node);
                if (top.EdgesTried < successors.Length)
                {
                    path.Push((top.Node, top.EdgesTried + 1));
                    Visit(successors[top.EdgesTried]);
                }
                else
                {
                    finished.Add(top.Node);
                }
            }
        }

        return finished;

        void Visit(int node)
        {
            if (!seen[node])
            {
                seen[node] = true;
                path.Push((node, 0));
            }
        }
    }
}
