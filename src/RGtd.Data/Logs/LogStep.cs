namespace RGtd.Data;

/// <summary>One row of a log on its way to being a transition. The object serves one row after another.</summary>
internal sealed class LogStep(int featureCount)
{
    public double[] Features { get; } = new double[featureCount];

    public double[] NextFeatures { get; } = new double[featureCount];

    public int State { get; set; }

    public int NextState { get; set; }

    /// <summary>Of a terminated row: the last state that the log shows, or −1 if that is a placeholder.</summary>
    public int FinalState { get; set; }

    public double Reward { get; set; }

    public double Ratio { get; set; }

    public double TargetProbability { get; set; }

    public double BehaviorProbability { get; set; }

    public bool Terminated { get; set; }

    public bool Truncated { get; set; }

    public bool IsFirst { get; set; }

    public int Slot { get; set; }

    /// <summary>What is wrong with the reward or the ratio. It does not matter in a row that only shows the last state.</summary>
    public InvalidDataException? Fault { get; set; }

    /// <summary>Whether the reward is blank, as in a row that only shows the last state.</summary>
    public bool IsStateOnly { get; set; }

    /// <summary>What is wrong with the next state. It does not matter in a row that turns out to be terminated.</summary>
    public InvalidDataException? NextFault { get; set; }

    public void LeadTo(LogStep next)
    {
        next.Features.AsSpan().CopyTo(NextFeatures);
        NextState = next.State;
    }

    /// <summary>A terminal state has no features, so whatever stands for it does not matter.</summary>
    public void Terminate()
    {
        Terminated = true;
        NextFeatures.AsSpan().Clear();
        NextState = State;
        NextFault = null;
    }
}
