using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Forecasting.Tests.Scoring;

public class SkillTests
{
    [Fact]
    public void Scores_match_a_calculation_by_hand()
    {
        var skill = new Skill();
        skill.Add(forecast: 2, observed: 1, atIssue: 3);
        skill.Add(forecast: 3, observed: 3, atIssue: 1);
        skill.Add(forecast: 6, observed: 5, atIssue: 1);

        // The squared errors sum to 2, the squared deviations to 8, and the squared changes to 24.
        Assert.Equal(0.75, skill.Nse);
        Assert.Equal(1 - (2.0 / 24), skill.PersistenceSkill);
        Assert.Equal(Math.Sqrt(2.0 / 3), skill.Rmse);
        Assert.Equal(2.0 / 3, skill.Bias);
    }

    [Fact]
    public void A_river_that_never_moves_has_no_skill_rather_than_NaN()
    {
        var skill = new Skill();
        skill.Add(1, 1, 1);

        Assert.Null(skill.Nse);
        Assert.Null(skill.PersistenceSkill);
    }
}
