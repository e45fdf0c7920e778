using MathNet.Numerics.Statistics;

namespace RGtd.Analysis;

/// <summary>
/// A sum of weighted means over episodes. It is also kept with each group of episodes left out in turn, which gives its
/// standard error by the jackknife. Unlike a linear formula, that stays honest where one episode has all the weight.
/// </summary>
internal sealed class WeightedSum(int groups)
{
    private readonly double[] _without = new double[groups];

    public double Value { get; private set; }

    public double StandardError => ArrayStatistics.PopulationStandardDeviation(_without) * Math.Sqrt(groups - 1);

    /// <summary>Adds Σ terms / Σ weights.</summary>
    /// <param name="terms">Each group's sum of weighted terms.</param>
    /// <param name="weights">Each group's sum of weights.</param>
    public WeightedSum Add(double[] terms, double[] weights)
    {
        double allTerms = terms.Sum();
        double allWeight = weights.Sum();
        if (allWeight > 0)
        {
            Value += allTerms / allWeight;
            for (int group = 0; group < groups; group++)
            {
                double weight = allWeight - weights[group];
                _without[group] += weight > 1e-9 * allWeight ? (allTerms - terms[group]) / weight : 0;
            }
        }

        return this;
    }
}
