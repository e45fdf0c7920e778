using System.Runtime.InteropServices;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Averages the sampled models that the idoutcome column of an edge list tells apart.</summary>
internal sealed class OutcomeAverage
{
    private readonly LabelSet _outcomes = new("outcome", Limits.Edges);
    private readonly Dictionary<(int State, int Action, int Outcome), double> _totals = [];

    public void Add(Edge edge, ReadOnlySpan<char> outcome, double number)
    {
        (int, int, int) key = (edge.State, edge.Action, _outcomes.Add(outcome, number));
        CollectionsMarshal.GetValueRefOrAddDefault(_totals, key, out _) += edge.Probability;
    }

    /// <summary>Gives the models of each state and action equal weight.</summary>
    /// <returns>The most models of any state and action; 1 if the column only numbers the edges of one model.</returns>
    public int Apply(List<Edge> edges)
    {
        Dictionary<(int, int), int> models = _totals
            .GroupBy(pair => (pair.Key.State, pair.Key.Action), pair => pair.Value)
            .ToDictionary(totals => totals.Key, CountModels);
        foreach (ref Edge edge in CollectionsMarshal.AsSpan(edges))
        {
            edge = edge with { Probability = edge.Probability / models[(edge.State, edge.Action)] };
        }

        return models.Values.Max();
    }

    // Outcomes that do not each sum to 1 are no models. They stay as they are, for the check of the sums to judge.
    private static int CountModels(IEnumerable<double> totals) =>
        totals.All(total => Math.Abs(total - 1) <= Probabilities.Tolerance) ? totals.Count() : 1;
}
