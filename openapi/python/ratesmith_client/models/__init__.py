"""Contains all the data models used in inputs/outputs"""

from .accrual_range import AccrualRange
from .amount_step import AmountStep
from .analytic import Analytic
from .analytic_swaption_formula import AnalyticSwaptionFormula
from .annealing import Annealing
from .averaging import Averaging
from .bachelier import Bachelier
from .barrier import Barrier
from .barrier_cap import BarrierCap
from .barrier_floor import BarrierFloor
from .barrier_knock import BarrierKnock
from .barrier_monitoring import BarrierMonitoring
from .barrier_on import BarrierOn
from .barrier_swaption import BarrierSwaption
from .basis_swap_quote import BasisSwapQuote
from .basis_swap_quote_quoted_as import BasisSwapQuoteQuotedAs
from .basis_swap_quote_spread_on import BasisSwapQuoteSpreadOn
from .basket_swaption import BasketSwaption
from .black import Black
from .black_karasinski import BlackKarasinski
from .black_karasinski_bounds import BlackKarasinskiBounds
from .bond_option import BondOption
from .bond_option_option_type import BondOptionOptionType
from .bond_price import BondPrice
from .booking_reply import BookingReply
from .bucketed_shifts import BucketedShifts
from .business_day_convention import BusinessDayConvention
from .calendar_definition import CalendarDefinition
from .calibration_job import CalibrationJob
from .calibration_page import CalibrationPage
from .calibration_ref import CalibrationRef
from .calibration_reply import CalibrationReply
from .calibration_request import CalibrationRequest
from .calibration_summary import CalibrationSummary
from .call_terms import CallTerms
from .callable_bond import CallableBond
from .cancellable_swap import CancellableSwap
from .cancellation import Cancellation
from .cancellation_style import CancellationStyle
from .cap import Cap
from .cap_quote import CapQuote
from .cap_vols import CapVols
from .caplet_point import CapletPoint
from .cashflow import Cashflow
from .cashflow_type import CashflowType
from .cev import Cev
from .cev_bounds import CevBounds
from .cev_parameter import CevParameter
from .cir import Cir
from .cir_bounds import CirBounds
from .cir_parameter import CirParameter
from .cms_cap import CmsCap
from .cms_floor import CmsFloor
from .collar import Collar
from .conventions_reply import ConventionsReply
from .convexity import Convexity
from .copula_point import CopulaPoint
from .coupon import Coupon
from .coupon_statistic import CouponStatistic
from .curve import Curve
from .curve_interpolation import CurveInterpolation
from .curve_point import CurvePoint
from .curve_readout import CurveReadout
from .custom_shift import CustomShift
from .date_order import DateOrder
from .day_count import DayCount
from .decimal_mark import DecimalMark
from .deposit_quote import DepositQuote
from .detail import Detail
from .digital import Digital
from .digital_cap import DigitalCap
from .digital_direction import DigitalDirection
from .digital_floor import DigitalFloor
from .direction import Direction
from .discount_factor_quote import DiscountFactorQuote
from .displaced import Displaced
from .displaced_bounds import DisplacedBounds
from .displaced_parameter import DisplacedParameter
from .estimated_parameter import EstimatedParameter
from .estimation_job import EstimationJob
from .estimation_page import EstimationPage
from .estimation_parameter import EstimationParameter
from .estimation_ref import EstimationRef
from .estimation_ref_curve import EstimationRefCurve
from .estimation_reply import EstimationReply
from .estimation_request import EstimationRequest
from .estimation_request_coupons_per_year import EstimationRequestCouponsPerYear
from .estimation_request_rate_type import EstimationRequestRateType
from .estimation_summary import EstimationSummary
from .estimator_settings import EstimatorSettings
from .estimator_settings_type import EstimatorSettingsType
from .exercise import Exercise
from .exercise_probability import ExerciseProbability
from .exercise_style import ExerciseStyle
from .exposure_job import ExposureJob
from .exposure_point import ExposurePoint
from .exposure_reply import ExposureReply
from .exposure_request import ExposureRequest
from .factor_states import FactorStates
from .file_report import FileReport
from .fixed_bond import FixedBond
from .fixed_bond_terms import FixedBondTerms
from .fixed_leg import FixedLeg
from .fixed_leg_terms import FixedLegTerms
from .fixings_by_index import FixingsByIndex
from .flexi_swap import FlexiSwap
from .flexi_swap_changes import FlexiSwapChanges
from .float_leg import FloatLeg
from .float_leg_terms import FloatLegTerms
from .floor import Floor
from .forward_straddle import ForwardStraddle
from .fourier import Fourier
from .fourier_swaption_formula import FourierSwaptionFormula
from .fra import Fra
from .fra_day_count import FraDayCount
from .fra_quote import FraQuote
from .future_quote import FutureQuote
from .gamma import Gamma
from .gamma_cross import GammaCross
from .gaussian_factor import GaussianFactor
from .gaussian_factors import GaussianFactors
from .gaussian_factors_bounds import GaussianFactorsBounds
from .gaussian_parameter import GaussianParameter
from .grid import Grid
from .health import Health
from .hedge_instrument import HedgeInstrument
from .hedge_job import HedgeJob
from .hedge_notionals_job import HedgeNotionalsJob
from .hedge_notionals_reply import HedgeNotionalsReply
from .hedge_notionals_request import HedgeNotionalsRequest
from .hedge_reply import HedgeReply
from .hedge_request import HedgeRequest
from .hedge_request_deltas import HedgeRequestDeltas
from .history import History
from .history_series import HistorySeries
from .history_series_kind import HistorySeriesKind
from .hull_white import HullWhite
from .hull_white_bounds import HullWhiteBounds
from .hull_white_parameter import HullWhiteParameter
from .implied_vol_job import ImpliedVolJob
from .implied_vol_reply import ImpliedVolReply
from .implied_vol_request import ImpliedVolRequest
from .import_fixings_days_in import ImportFixingsDaysIn
from .import_history_days_in import ImportHistoryDaysIn
from .import_quotes_days_in import ImportQuotesDaysIn
from .import_quotes_vols_of import ImportQuotesVolsOf
from .import_trades_days_in import ImportTradesDaysIn
from .import_vols_days_in import ImportVolsDaysIn
from .import_vols_vols_of import ImportVolsVolsOf
from .imported_fixings import ImportedFixings
from .imported_history import ImportedHistory
from .imported_quotes import ImportedQuotes
from .imported_series import ImportedSeries
from .imported_series_kind import ImportedSeriesKind
from .imported_trades import ImportedTrades
from .imported_vols import ImportedVols
from .index_definition import IndexDefinition
from .index_definition_day_count import IndexDefinitionDayCount
from .instrument_fit import InstrumentFit
from .job import Job
from .job_error import JobError
from .job_page import JobPage
from .job_status import JobStatus
from .job_type import JobType
from .knock_out import KnockOut
from .leg_conventions import LegConventions
from .leg_conventions_type import LegConventionsType
from .legs import Legs
from .libor_market import LiborMarket
from .libor_market_bounds import LiborMarketBounds
from .libor_market_parameter import LiborMarketParameter
from .libor_market_period import LiborMarketPeriod
from .local_volatility import LocalVolatility
from .market_fit import MarketFit
from .market_id import MarketId
from .market_page import MarketPage
from .market_ref import MarketRef
from .market_scenario import MarketScenario
from .market_version import MarketVersion
from .market_vols import MarketVols
from .measure import Measure
from .monte_carlo import MonteCarlo
from .monte_carlo_sequence import MonteCarloSequence
from .monte_carlo_smoothing import MonteCarloSmoothing
from .notice import Notice
from .number_map import NumberMap
from .numeraire import Numeraire
from .parallel_shift import ParallelShift
from .parameter_grid import ParameterGrid
from .parameter_step import ParameterStep
from .payment import Payment
from .pnl import Pnl
from .pnl_by_currency import PnlByCurrency
from .pnl_explanation import PnlExplanation
from .pnl_job import PnlJob
from .pnl_reply import PnlReply
from .pnl_reply_groups import PnlReplyGroups
from .pnl_request import PnlRequest
from .portfolio import Portfolio
from .portfolio_change import PortfolioChange
from .portfolio_id import PortfolioId
from .portfolio_page import PortfolioPage
from .portfolio_ref import PortfolioRef
from .portfolio_version import PortfolioVersion
from .portfolio_version_page import PortfolioVersionPage
from .position import Position
from .prediction_reply import PredictionReply
from .prediction_request import PredictionRequest
from .price_job import PriceJob
from .price_reply import PriceReply
from .price_reply_groups import PriceReplyGroups
from .price_request import PriceRequest
from .price_request_on_error import PriceRequestOnError
from .pricer import Pricer
from .problem import Problem
from .quanto import Quanto
from .quasi_gaussian import QuasiGaussian
from .quasi_gaussian_bounds import QuasiGaussianBounds
from .quasi_gaussian_parameter import QuasiGaussianParameter
from .quote_fit import QuoteFit
from .random_tree import RandomTree
from .random_tree_branches import RandomTreeBranches
from .ratchet import Ratchet
from .rate_future import RateFuture
from .rate_scheme import RateScheme
from .rate_step import RateStep
from .real_world import RealWorld
from .reference_rate import ReferenceRate
from .replication import Replication
from .replication_copula import ReplicationCopula
from .roll import Roll
from .sabr import Sabr
from .sabr_fit import SabrFit
from .scale import Scale
from .scenario_job import ScenarioJob
from .scenario_reply import ScenarioReply
from .scenario_request import ScenarioRequest
from .scenario_result import ScenarioResult
from .scenario_result_explained import ScenarioResultExplained
from .scenario_result_groups import ScenarioResultGroups
from .separator import Separator
from .series_fit import SeriesFit
from .short_rate import ShortRate
from .side import Side
from .simulated_point import SimulatedPoint
from .simulated_series import SimulatedSeries
from .simulation_job import SimulationJob
from .simulation_measure import SimulationMeasure
from .simulation_reply import SimulationReply
from .simulation_request import SimulationRequest
from .skipped_lines import SkippedLines
from .smile import Smile
from .smile_type import SmileType
from .snapshot import Snapshot
from .snapshot_day_count import SnapshotDayCount
from .snapshot_discounting import SnapshotDiscounting
from .solve_job import SolveJob
from .solve_reply import SolveReply
from .solve_request import SolveRequest
from .spread_quote import SpreadQuote
from .spread_vols import SpreadVols
from .stochastic_volatility import StochasticVolatility
from .stochastic_volatility_bounds import StochasticVolatilityBounds
from .stochastic_volatility_parameter import StochasticVolatilityParameter
from .stochastic_volatility_parameter_averaging import StochasticVolatilityParameterAveraging
from .stored_market import StoredMarket
from .stored_portfolio import StoredPortfolio
from .structured_note import StructuredNote
from .structured_swap import StructuredSwap
from .stub import Stub
from .surrogate import Surrogate
from .surrogate_accuracy import SurrogateAccuracy
from .surrogate_input import SurrogateInput
from .surrogate_job import SurrogateJob
from .surrogate_page import SurrogatePage
from .surrogate_request import SurrogateRequest
from .surrogate_summary import SurrogateSummary
from .surrogate_test import SurrogateTest
from .swap import Swap
from .swap_quote import SwapQuote
from .swap_rate import SwapRate
from .swap_terms import SwapTerms
from .swap_terms_side import SwapTermsSide
from .swaption import Swaption
from .swaption_point import SwaptionPoint
from .swaption_quote import SwaptionQuote
from .swaption_settlement import SwaptionSettlement
from .swaption_vols import SwaptionVols
from .tags import Tags
from .target import Target
from .target_last_coupon import TargetLastCoupon
from .tick import Tick
from .timing import Timing
from .totals import Totals
from .totals_by_currency import TotalsByCurrency
from .trade_error import TradeError
from .trade_pnl import TradePnl
from .trade_pnl_status import TradePnlStatus
from .trade_result import TradeResult
from .trolle_schwartz import TrolleSchwartz
from .trolle_schwartz_bounds import TrolleSchwartzBounds
from .trolle_schwartz_factor import TrolleSchwartzFactor
from .trolle_schwartz_parameter import TrolleSchwartzParameter
from .upload import Upload
from .var_contribution import VarContribution
from .var_job import VarJob
from .var_reply import VarReply
from .var_request import VarRequest
from .var_request_approach import VarRequestApproach
from .variance_scheme import VarianceScheme
from .vasicek import Vasicek
from .vasicek_bounds import VasicekBounds
from .vasicek_parameter import VasicekParameter
from .version_page import VersionPage
from .vol_convention import VolConvention
from .vol_conversion_reply import VolConversionReply
from .vol_conversion_request import VolConversionRequest
from .vol_point import VolPoint
from .vol_readout import VolReadout
from .vol_unit import VolUnit
from .volatility_step import VolatilityStep
from .weekday import Weekday
from .zero_coupon_bond import ZeroCouponBond
from .zero_coupon_terms import ZeroCouponTerms
from .zero_rate_quote import ZeroRateQuote

__all__ = (
    "AccrualRange",
    "AmountStep",
    "Analytic",
    "AnalyticSwaptionFormula",
    "Annealing",
    "Averaging",
    "Bachelier",
    "Barrier",
    "BarrierCap",
    "BarrierFloor",
    "BarrierKnock",
    "BarrierMonitoring",
    "BarrierOn",
    "BarrierSwaption",
    "BasisSwapQuote",
    "BasisSwapQuoteQuotedAs",
    "BasisSwapQuoteSpreadOn",
    "BasketSwaption",
    "Black",
    "BlackKarasinski",
    "BlackKarasinskiBounds",
    "BondOption",
    "BondOptionOptionType",
    "BondPrice",
    "BookingReply",
    "BucketedShifts",
    "BusinessDayConvention",
    "CalendarDefinition",
    "CalibrationJob",
    "CalibrationPage",
    "CalibrationRef",
    "CalibrationReply",
    "CalibrationRequest",
    "CalibrationSummary",
    "CallableBond",
    "CallTerms",
    "CancellableSwap",
    "Cancellation",
    "CancellationStyle",
    "Cap",
    "CapletPoint",
    "CapQuote",
    "CapVols",
    "Cashflow",
    "CashflowType",
    "Cev",
    "CevBounds",
    "CevParameter",
    "Cir",
    "CirBounds",
    "CirParameter",
    "CmsCap",
    "CmsFloor",
    "Collar",
    "ConventionsReply",
    "Convexity",
    "CopulaPoint",
    "Coupon",
    "CouponStatistic",
    "Curve",
    "CurveInterpolation",
    "CurvePoint",
    "CurveReadout",
    "CustomShift",
    "DateOrder",
    "DayCount",
    "DecimalMark",
    "DepositQuote",
    "Detail",
    "Digital",
    "DigitalCap",
    "DigitalDirection",
    "DigitalFloor",
    "Direction",
    "DiscountFactorQuote",
    "Displaced",
    "DisplacedBounds",
    "DisplacedParameter",
    "EstimatedParameter",
    "EstimationJob",
    "EstimationPage",
    "EstimationParameter",
    "EstimationRef",
    "EstimationRefCurve",
    "EstimationReply",
    "EstimationRequest",
    "EstimationRequestCouponsPerYear",
    "EstimationRequestRateType",
    "EstimationSummary",
    "EstimatorSettings",
    "EstimatorSettingsType",
    "Exercise",
    "ExerciseProbability",
    "ExerciseStyle",
    "ExposureJob",
    "ExposurePoint",
    "ExposureReply",
    "ExposureRequest",
    "FactorStates",
    "FileReport",
    "FixedBond",
    "FixedBondTerms",
    "FixedLeg",
    "FixedLegTerms",
    "FixingsByIndex",
    "FlexiSwap",
    "FlexiSwapChanges",
    "FloatLeg",
    "FloatLegTerms",
    "Floor",
    "ForwardStraddle",
    "Fourier",
    "FourierSwaptionFormula",
    "Fra",
    "FraDayCount",
    "FraQuote",
    "FutureQuote",
    "Gamma",
    "GammaCross",
    "GaussianFactor",
    "GaussianFactors",
    "GaussianFactorsBounds",
    "GaussianParameter",
    "Grid",
    "Health",
    "HedgeInstrument",
    "HedgeJob",
    "HedgeNotionalsJob",
    "HedgeNotionalsReply",
    "HedgeNotionalsRequest",
    "HedgeReply",
    "HedgeRequest",
    "HedgeRequestDeltas",
    "History",
    "HistorySeries",
    "HistorySeriesKind",
    "HullWhite",
    "HullWhiteBounds",
    "HullWhiteParameter",
    "ImpliedVolJob",
    "ImpliedVolReply",
    "ImpliedVolRequest",
    "ImportedFixings",
    "ImportedHistory",
    "ImportedQuotes",
    "ImportedSeries",
    "ImportedSeriesKind",
    "ImportedTrades",
    "ImportedVols",
    "ImportFixingsDaysIn",
    "ImportHistoryDaysIn",
    "ImportQuotesDaysIn",
    "ImportQuotesVolsOf",
    "ImportTradesDaysIn",
    "ImportVolsDaysIn",
    "ImportVolsVolsOf",
    "IndexDefinition",
    "IndexDefinitionDayCount",
    "InstrumentFit",
    "Job",
    "JobError",
    "JobPage",
    "JobStatus",
    "JobType",
    "KnockOut",
    "LegConventions",
    "LegConventionsType",
    "Legs",
    "LiborMarket",
    "LiborMarketBounds",
    "LiborMarketParameter",
    "LiborMarketPeriod",
    "LocalVolatility",
    "MarketFit",
    "MarketId",
    "MarketPage",
    "MarketRef",
    "MarketScenario",
    "MarketVersion",
    "MarketVols",
    "Measure",
    "MonteCarlo",
    "MonteCarloSequence",
    "MonteCarloSmoothing",
    "Notice",
    "NumberMap",
    "Numeraire",
    "ParallelShift",
    "ParameterGrid",
    "ParameterStep",
    "Payment",
    "Pnl",
    "PnlByCurrency",
    "PnlExplanation",
    "PnlJob",
    "PnlReply",
    "PnlReplyGroups",
    "PnlRequest",
    "Portfolio",
    "PortfolioChange",
    "PortfolioId",
    "PortfolioPage",
    "PortfolioRef",
    "PortfolioVersion",
    "PortfolioVersionPage",
    "Position",
    "PredictionReply",
    "PredictionRequest",
    "PriceJob",
    "Pricer",
    "PriceReply",
    "PriceReplyGroups",
    "PriceRequest",
    "PriceRequestOnError",
    "Problem",
    "Quanto",
    "QuasiGaussian",
    "QuasiGaussianBounds",
    "QuasiGaussianParameter",
    "QuoteFit",
    "RandomTree",
    "RandomTreeBranches",
    "Ratchet",
    "RateFuture",
    "RateScheme",
    "RateStep",
    "RealWorld",
    "ReferenceRate",
    "Replication",
    "ReplicationCopula",
    "Roll",
    "Sabr",
    "SabrFit",
    "Scale",
    "ScenarioJob",
    "ScenarioReply",
    "ScenarioRequest",
    "ScenarioResult",
    "ScenarioResultExplained",
    "ScenarioResultGroups",
    "Separator",
    "SeriesFit",
    "ShortRate",
    "Side",
    "SimulatedPoint",
    "SimulatedSeries",
    "SimulationJob",
    "SimulationMeasure",
    "SimulationReply",
    "SimulationRequest",
    "SkippedLines",
    "Smile",
    "SmileType",
    "Snapshot",
    "SnapshotDayCount",
    "SnapshotDiscounting",
    "SolveJob",
    "SolveReply",
    "SolveRequest",
    "SpreadQuote",
    "SpreadVols",
    "StochasticVolatility",
    "StochasticVolatilityBounds",
    "StochasticVolatilityParameter",
    "StochasticVolatilityParameterAveraging",
    "StoredMarket",
    "StoredPortfolio",
    "StructuredNote",
    "StructuredSwap",
    "Stub",
    "Surrogate",
    "SurrogateAccuracy",
    "SurrogateInput",
    "SurrogateJob",
    "SurrogatePage",
    "SurrogateRequest",
    "SurrogateSummary",
    "SurrogateTest",
    "Swap",
    "SwapQuote",
    "SwapRate",
    "SwapTerms",
    "SwapTermsSide",
    "Swaption",
    "SwaptionPoint",
    "SwaptionQuote",
    "SwaptionSettlement",
    "SwaptionVols",
    "Tags",
    "Target",
    "TargetLastCoupon",
    "Tick",
    "Timing",
    "Totals",
    "TotalsByCurrency",
    "TradeError",
    "TradePnl",
    "TradePnlStatus",
    "TradeResult",
    "TrolleSchwartz",
    "TrolleSchwartzBounds",
    "TrolleSchwartzFactor",
    "TrolleSchwartzParameter",
    "Upload",
    "VarContribution",
    "VarianceScheme",
    "VarJob",
    "VarReply",
    "VarRequest",
    "VarRequestApproach",
    "Vasicek",
    "VasicekBounds",
    "VasicekParameter",
    "VersionPage",
    "VolatilityStep",
    "VolConvention",
    "VolConversionReply",
    "VolConversionRequest",
    "VolPoint",
    "VolReadout",
    "VolUnit",
    "Weekday",
    "ZeroCouponBond",
    "ZeroCouponTerms",
    "ZeroRateQuote",
)
