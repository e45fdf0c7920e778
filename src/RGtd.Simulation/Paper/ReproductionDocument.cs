namespace RGtd.Simulation;

/// <summary>What there is to say of a reproduction: the verdicts, and then each experiment.</summary>
internal static class ReproductionDocument
{
    /// <param name="command">The command line that repeats it, where the tool has given one.</param>
    public static Document Of(Reproduction reproduction, string command = "")
    {
        var document = new Document($"The {reproduction.Source.Subject}, reproduced");
        document.OnPage(page => page.Paragraph($"The experiments of “{reproduction.Source.Title}”, run again."));
        AddVerdicts(document, reproduction);
        document.Heading("Settings");
        document.Paragraph(reproduction.Source.Settings);
        foreach (ReproductionSection section in reproduction.Sections)
        {
            document.Heading(section.Title);
            document.InTerminal(text => text.Paragraph(section.Title));
            document.Paragraph(section.Description);
            document.Table(section.Table);
            document.List(section.Claims.Select(claim => (claim.Label, $"{claim.Statement} {claim.Evidence}")));
            document.OnPage(page => page.Figures(section.Figures()));
        }

        if (reproduction is { IsOfRGtd: false, Sections: [{ Experiments: [var study] }] })
        {
            document.Heading("The best settings");
            document.OnPage(page => new ExperimentDocument(study).AddBest(page));
        }

        document.OnPage(page => AddHowToRepeat(page, reproduction, command));
        return document;
    }

    private static void AddVerdicts(Document document, Reproduction reproduction)
    {
        IEnumerable<string[]> rows =
            from section in reproduction.Sections
            from claim in section.Claims
            select new[] { claim.Label, section.Name, claim.Statement };
        document.Table([["Verdict", "Experiment", "Claim"], .. rows], TableKind.Words);

        int Count(Verdict verdict) =>
            reproduction.Sections.SelectMany(section => section.Claims).Count(claim => claim.Verdict == verdict);
        string tally = Invariant($"Claims that hold: {Count(Verdict.Holds)}. ")
            + Invariant($"Within the noise: {Count(Verdict.Undecided)}. ")
            + Invariant($"Claims that do not hold: {Count(Verdict.DoesNotHold)}.");
        document.Paragraph(tally, Tone.Answer);
    }

    private static void AddHowToRepeat(Document page, Reproduction reproduction, string command)
    {
        ExperimentResult[] experiments = [.. reproduction.Sections.SelectMany(section => section.Experiments)];
        if (experiments.FirstOrDefault()?.Plan is not { } plan)
        {
            return;
        }

        string kernels = string.Join("; ", experiments.Select(experiment => experiment.Kernel).Distinct());
        string shrinkage = reproduction.IsOfRGtd
            ? ": at the paper's values of c, every fixed point is shrunk toward 0"
            : "";
        page.Heading("How to repeat this");
        page.Paragraph(
            Invariant($"RGtd {plan.Version}, seed {plan.Seed}; kernels: {kernels}. results.json has each ")
            + $"experiment's own settings and its warnings about singularity and shrinkage{shrinkage}.");
        page.Paragraph(command, Tone.Code);
    }
}
