using System.Runtime.InteropServices;

namespace RGtd.Data;

/// <summary>The edges of a file, whose states and actions are still ids of labels.</summary>
internal sealed class LabelledEdges
{
    public LabelSet States { get; } = new("state", Limits.States);

    public LabelSet Actions { get; } = new("action", Limits.Actions);

    public List<Edge> Edges { get; } = [];

    /// <summary>The places of the edges that end an episode, whatever their next state.</summary>
    public List<int> Endings { get; } = [];

    public bool IsFromGymnasium { get; init; }

    public List<Finding> Warnings { get; } = [];

    /// <summary>Numbers the states and actions, which uses this list up.</summary>
    /// <param name="keepsStates">Whether the tables fit the states as written, given how many that makes.</param>
    /// <param name="keepsActions">The same for the actions.</param>
    public ProblemModel ToModel(Func<int, bool> keepsStates, Func<int, bool> keepsActions)
    {
        (Numbering states, int[] state) = States.Number(keepsStates);
        (Numbering actions, int[] action) = Actions.Number(keepsActions);
        bool[] hasEdge = new bool[states.Count];
        foreach (ref Edge edge in CollectionsMarshal.AsSpan(Edges))
        {
            edge = edge with { State = state[edge.State], Action = action[edge.Action], Next = state[edge.Next] };
            hasEdge[edge.State] = true;
        }

        int[] deadEnds = [.. Enumerable.Range(0, states.Count).Where(number => !hasEdge[number])];
        HashSet<int> isEnding = [.. Endings];
        var model = new ProblemModel(Edges, states, actions) { IsFromGymnasium = IsFromGymnasium };
        model.Terminal.UnionWith(deadEnds);
        model.Warnings.AddRange(Warnings);
        IEnumerable<Edge> goingOn = Edges.Where((_, place) => !isEnding.Contains(place));
        model.DeadEnds = [.. deadEnds.Intersect(goingOn.Select(edge => edge.Next))];
        if (Endings.Count > 0)
        {
            LeadEndingsToTerminalStates(model);
        }

        return model;
    }

    /// <summary>Other edges may enter the same state and go on from it, so the edge is led elsewhere.</summary>
    private void LeadEndingsToTerminalStates(ProblemModel model)
    {
        int[] goals = [.. model.IdleStates().Intersect(Endings.Select(place => Edges[place].Next))];
        model.Terminal.UnionWith(goals);

        int[] stray = [.. Endings.Where(place => !model.Terminal.Contains(Edges[place].Next))];
        if (stray.Length == 0)
        {
            return;
        }

        model.HasRedirectedEdges = true;
        int end = model.Terminal.Count > 0 ? model.Terminal.Min() : model.AddTerminalState();
        foreach (int place in stray)
        {
            Edges[place] = Edges[place] with { Next = end };
        }
    }
}
