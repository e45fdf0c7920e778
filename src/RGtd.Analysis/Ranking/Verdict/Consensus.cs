using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace RGtd.Analysis;

/// <summary>What several fits of one policy say together.</summary>
/// <param name="Fit">Their weighted mean.</param>
/// <param name="Estimate">The policy's value. It is NaN if no fit has one.</param>
internal sealed record Consensus(ActionFit Fit, Estimate Estimate)
{
    // The sets of features are more alike than each is like the truth, so their spread is too small by about this.
    private const double Understatement = 1.2;

    public static Consensus Of(DecisionTable table, ActionFit[] all)
    {
        ActionFit[] finite = Array.FindAll(all, fit => double.IsFinite(EstimateOf(table, fit).StandardError));
        if (finite.Length <= 1)
        {
            ActionFit only = finite.FirstOrDefault(all[0]);
            return new(only, EstimateOf(table, only));
        }

        Estimate[] votes = Array.ConvertAll(finite, fit => EstimateOf(table, fit));
        double[] says = SaysOf(votes);
        ActionFit mean = Mean(finite, says);
        double value = mean.ValueOn(table);

        // One fit's weights on another's errors correct what either alone has wrong. That is noisy, so half is taken.
        double correction = mean.Weights.Zip(mean.Errors).Sum(step => (double)step.First * step.Second) / 2;
        double scatter = says.Zip(votes).Sum(vote => vote.First * Math.Pow(vote.Second.Value - value, 2));
        double doubt = Understatement * Math.Sqrt(scatter / Math.Max(1e-9, 1 - Loops.Dot(says, says)));

        // The fits rest on the same rows, so their mean is taken to be no surer than they are.
        double[] effects = EstimateOf(table, mean).Effects;
        double error = says.Zip(votes).Sum(vote => vote.First * vote.Second.StandardError);
        TensorPrimitives.Multiply(effects, error / Math.Max(1e-300, TensorPrimitives.Norm<double>(effects)), effects);
        return new(mean, new(value + correction, effects, doubt));
    }

    /// <summary>How many discounted steps an episode of the policy takes in each state of the table.</summary>
    public double[] Visits(DecisionTable table, double discount)
    {
        var visits = new double[table.States.Rows];
        int[] starts = table.StartStates();
        Array.ForEach(starts, state => visits[state] += 1.0 / starts.Length);
        foreach ((Choice step, float weight) in table.Steps.Zip(Fit.Weights).Where(step => !step.First.Terminates))
        {
            visits[step.Next] += discount * weight;
        }

        return visits;
    }

    /// <summary>(Σw)²/Σw², where w is an episode's sum of |ω|.</summary>
    public double EffectiveEpisodes(DecisionTable table)
    {
        var weights = new double[table.Starts.Length];
        foreach ((Choice step, float weight) in table.Steps.Zip(Fit.Weights))
        {
            weights[step.Episode] += Math.Abs(weight);
        }

        return Math.Pow(weights.Sum(), 2) / Loops.Dot(weights, weights);
    }

    /// <summary>An episode moves the value by its sum of ωδ, and by its start's own share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Estimate EstimateOf(DecisionTable table, ActionFit fit)
    {
        double value = fit.ValueOn(table);
        int starts = table.StartCount;
        var effects = new double[table.Starts.Length];
        for (int step = 0; step < table.Steps.Length; step++)
        {
            effects[table.Steps[step].Episode] += (double)fit.Weights[step] * fit.Errors[step];
        }

        double mean = effects.Average();
        for (int episode = 0; episode < effects.Length; episode++)
        {
            int start = table.Starts[episode];
            effects[episode] += (start < 0 ? 0 : (fit.StateValues[start] - value) / starts) - mean;
        }

        return new(value, effects, Doubt: 0);
    }

    /// <summary>Weights that sum to 1. A fit has less say if it is noisier than most, or far from the others.</summary>
    private static double[] SaysOf(Estimate[] votes)
    {
        const double DeviationsPerMedian = 1.48;
        double middle = votes.Select(vote => vote.Value).Median();
        double usualError = Math.Max(1e-100, votes.Select(vote => vote.StandardError).Median());
        double usualGap = DeviationsPerMedian * votes.Select(vote => Math.Abs(vote.Value - middle)).Median();
        double Say(Estimate vote)
        {
            double noise = Math.Max(1, vote.StandardError / usualError);
            double distance = (vote.Value - middle) / (2 * double.Hypot(usualGap, usualError));
            return 1 / (noise * noise * (1 + Math.Pow(distance, 4)));
        }

        double[] says = Array.ConvertAll(votes, Say);
        TensorPrimitives.Divide(says, says.Sum(), says);
        return says;
    }

    private static ActionFit Mean(ActionFit[] fits, double[] says)
    {
        int steps = fits[0].Errors.Length;
        var mean = new ActionFit(new double[fits[0].StateValues.Length], new float[steps], new float[steps]);
        foreach ((ActionFit fit, double say) in fits.Zip(says))
        {
            Loops.AddTo(mean.StateValues, say, fit.StateValues);
            TensorPrimitives.MultiplyAdd(fit.Errors, (float)say, mean.Errors, mean.Errors);
            TensorPrimitives.MultiplyAdd(fit.Weights, (float)say, mean.Weights, mean.Weights);
        }

        return mean;
    }
}
