namespace RGtd.Analysis;

/// <summary>The fitted action values of some policies.</summary>
/// <param name="Fits">For each policy, its fit on each set of features.</param>
/// <param name="Influences">For each raw column, its share in how the candidates' values vary.</param>
/// <param name="MostFeatures">The most features of a state in any set.</param>
internal sealed record ActionValues(ActionFit[][] Fits, double[] Influences, int MostFeatures)
{
    /// <summary>The states as points; null for exact action values.</summary>
    public StateSpace? Space { get; init; }
}
