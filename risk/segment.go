package risk

// A Segment is a segment of non-life insurance, or of health run like it, with its
// proportional reinsurance.
type Segment string

// The non-life segments, then the health ones.
const (
	MotorLiability          Segment = "motor_liability"
	OtherMotor              Segment = "other_motor"
	Marine                  Segment = "marine" // with aviation and transport
	Fire                    Segment = "fire"
	GeneralLiability        Segment = "general_liability"
	Credit                  Segment = "credit" // with suretyship
	LegalExpenses           Segment = "legal_expenses"
	Assistance              Segment = "assistance"
	Miscellaneous           Segment = "miscellaneous"
	NonProportionalCasualty Segment = "nonproportional_casualty"
	NonProportionalMarine   Segment = "nonproportional_marine"
	NonProportionalProperty Segment = "nonproportional_property"

	MedicalExpense        Segment = "medical_expense"
	IncomeProtection      Segment = "income_protection"
	WorkersCompensation   Segment = "workers_compensation"
	NonProportionalHealth Segment = "nonproportional_health"
)
