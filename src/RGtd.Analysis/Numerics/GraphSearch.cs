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
        foreach (int root in Enumerable.Reverse(FinishingOrder(graph.Transposed())))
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

    /// <summary>The order in which a depth-first search is done with the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> FinishingOrder(SparseRows graph)
    {
        List<int> finished = new(graph.Size);
        var seen = new bool[graph.Size];
        var edgesTried = new int[graph.Size];
        Stack<int> path = [];
        for (int root = 0; root < graph.Size; root++)
        {
            Visit(root);
            while (path.TryPeek(out int node))
            {
                ReadOnlySpan<int> successors = graph.Columns(node);
                if (edgesTried[node] < successors.Length)
                {
                    Visit(successors[edgesTried[node]++]);
                }
                else
                {
                    finished.Add(path.Pop());
                }
            }
        }

        return finished;

        void Visit(int node)
        {
            if (!seen[node])
            {
                seen[node] = true;
                path.Push(node);
            }
        }
    }

    /// <summary>The nodes that can be reached from some origins, which are among them.</summary>
    public static bool[] Reached(SparseRows graph, IEnumerable<int> origins)
    {
        var reached = new bool[graph.Size];
        Mark(graph, origins, reached);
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
        foreach (int node in Enumerable.Reverse(FinishingOrder(backward)).Where(node => !settled[node]))
        {
            representatives.Add(node);
            Mark(backward, [node], settled);
        }

        return representatives;
    }

    private static void Mark(SparseRows graph, IEnumerable<int> origins, bool[] reached)
    {
        var pending = new Stack<int>(origins);
        while (pending.TryPop(out int node))
        {
            if (!reached[node])
            {
                reached[node] = true;
                foreach (int successor in graph.Columns(node))
                {
                    pending.Push(successor);
                }
            }
        }
    }
}
