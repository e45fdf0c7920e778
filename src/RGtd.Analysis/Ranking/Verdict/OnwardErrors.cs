using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>
/// Looks for an error that all sets of features share. Right action values leave TD errors that cancel under any weights
/// that are known before the step. A fit only makes them cancel under its own, so those are carried some steps onward,
/// along the logged steps that the candidate would take too.
/// </summary>
internal static class OnwardErrors
{
    private const int StepsOnward = 2;

    // So many standard errors of the sum are put down to chance.
    private const double Chance = 1.5;

    /// <summary>How far those errors would move the value, beyond what chance explains.</summary>
    public static double Excess(DecisionTable table, Candidate candidate, Consensus consensus, double discount)
    {
        ActionFit fit = consensus.Fit;
        double[] own = Array.ConvertAll(fit.Weights, weight => (double)weight);
        double[] carried = own;
        for (int round = 0; round < StepsOnward; round++)
        {
            carried = CarriedOn(table, candidate, carried, discount);
        }

        double corrected = fit.ValueOn(table);
        var effects = new double[table.Starts.Length];
        for (int step = 0; step < carried.Length; step++)
        {
            corrected += carried[step] * fit.Errors[step];
            effects[table.Steps[step].Episode] += (carried[step] - own[step]) * fit.Errors[step];
        }

        TensorPrimitives.Subtract(effects, effects.Average(), effects);
        double gap = corrected - consensus.Estimate.Value;
        double excess = Math.Sqrt((gap * gap) - (Chance * Chance * Loops.Dot(effects, effects)));
        return double.IsFinite(excess) ? excess : 0;
    }

    /// <summary>Each step gets the weight of the one before it, or of a start. The total stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] CarriedOn(DecisionTable table, Candidate candidate, double[] weights, double discount)
    {
        double ofStart = 1.0 / table.StartCount;
        var carried = new double[weights.Length];
        for (int index = 0; index < carried.Length; index++)
        {
            Choice step = table.Steps[index];
            double arriving = table.Follows(index) ? discount * weights[index - 1]
                : table.Starts[step.Episode] == step.State ? ofStart
                : 0;
            carried[index] = arriving * candidate.Chances[step.State, step.Action];
        }

        TensorPrimitives.Multiply(carried, weights.Sum() / carried.Sum(), carried);
        return carried;
    }
}
