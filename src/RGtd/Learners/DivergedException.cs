namespace RGtd;

/// <summary>Thrown on reading a weight or a value of a learner that has diverged.</summary>
public sealed class DivergedException : InvalidOperationException
{
    internal DivergedException(Setting setting)
        : base($"The learner ({setting}) has diverged, so its weights mean nothing. Try a smaller step size.")
    {
    }
}
