namespace RGtd.Simulation;

/// <summary>How well the true values of a simulator are known.</summary>
/// <param name="States">How many states were sampled.</param>
/// <param name="Returns">How many returns each one's value is the mean of.</param>
/// <param name="StandardError">The root mean square of those means' standard errors.</param>
internal sealed record MonteCarloError(int States, int Returns, double StandardError);

/// <summary>Some states with their values under the target policy, against which the value error is measured.</summary>
/// <param name="Weights">Those of the states, which sum to 1.</param>
internal sealed record ValueSample(FeatureEntries[] States, double[] Weights, double[] Values)
{
    /// <summary>Null where the values are exact.</summary>
    public MonteCarloError? MonteCarlo { get; init; }

    /// <summary>What the noise of the values adds to a mean squared error, on average.</summary>
    private double Noise => Math.Pow(MonteCarlo?.StandardError ?? 0, 2);

    /// <summary>‖Φθ − V‖_D.</summary>
    public double ErrorOf(Agent agent)
    {
        double sum = 0;
        for (int state = 0; state < States.Length; state++)
        {
            double miss = agent.ValueOf(States[state]) - Values[state];
            sum += Weights[state] * miss * miss;
        }

        return Math.Sqrt(Math.Max(0, sum - Noise));
    }

    /// <summary>The same for dense features, in the form that lanes measure.</summary>
    public AffineNorm AsNorm()
    {
        double Scaled(int state, int feature) => Math.Sqrt(Weights[state]) * States[state].Values[feature];
        Matrix map = Matrix.Build.Dense(States.Length, States[0].Values.Length, Scaled);
        Column target = Column.Build.Dense(States.Length, state => Math.Sqrt(Weights[state]) * Values[state]);
        return new(map, target) { Noise = Noise };
    }
}
