// Where each cited paper appeared, by its title. A declaration holds only the authors' surnames, the year and the title.
import type { Publication } from "nullbench/plugin";

const people = (names: string) => names.split("; ");

const article = (names: string, journal: string, volume?: string, pages?: string, doi?: string): Publication => ({
  type: "article",
  authors: people(names),
  fields: { journal, volume: volume?.replace(/\(.*/, ""), number: volume?.split(/[()]/)[1], pages, doi },
});

const talk = (names: string, booktitle: string, fields: Publication["fields"] = {}): Publication => ({
  type: "inproceedings",
  authors: people(names),
  fields: { booktitle, ...fields },
});

const neurips = (names: string, volume: string) =>
  talk(names, "Advances in Neural Information Processing Systems", { volume });

const pmlr = (names: string, conference: string, volume: string, pages?: string) =>
  talk(names, `Proceedings of the ${conference}`, {
    series: "Proceedings of Machine Learning Research",
    volume,
    pages,
  });

const preprint = (names: string, eprint?: string): Publication => ({
  type: "misc",
  authors: people(names),
  fields: eprint ? { eprint, archivePrefix: "arXiv" } : { howpublished: "Preprint" },
});

const thesis = (name: string, school: string): Publication => ({
  type: "phdthesis",
  authors: [name],
  fields: { school },
});

const book = (name: string, publisher: string): Publication => ({
  type: "book",
  authors: [name],
  fields: { publisher },
});

const ANNALS = "The Annals of Statistics";
const JASA = "Journal of the American Statistical Association";
const JMLR = "Journal of Machine Learning Research";
const JMVA = "Journal of Multivariate Analysis";
const ICML = "International Conference on Machine Learning";

export const BIBLIOGRAPHY: Readonly<Record<string, Publication>> = {
  "A kernel two-sample test": article(
    "Gretton, Arthur; Borgwardt, Karsten M.; Rasch, Malte J.; Schölkopf, Bernhard; Smola, Alexander",
    JMLR,
    "13(25)",
    "723--773",
  ),
  "Testing for equal distributions in high dimension": article("Székely, Gábor J.; Rizzo, Maria L.", "InterStat", "5"),
  "DISCO analysis: a nonparametric extension of analysis of variance": article(
    "Rizzo, Maria L.; Székely, Gábor J.",
    "The Annals of Applied Statistics",
    "4(2)",
    "1034--1055",
    "10.1214/09-AOAS245",
  ),
  "MMD-FUSE: learning and combining kernels for two-sample testing without data splitting": neurips(
    "Biggs, Felix; Schrab, Antonin; Gretton, Arthur",
    "36",
  ),
  "MMD aggregated two-sample test": article(
    "Schrab, Antonin; Kim, Ilmun; Albert, Mélisande; Laurent, Béatrice; Guedj, Benjamin; Gretton, Arthur",
    JMLR,
    "24(194)",
    "1--81",
  ),
  "DUAL: learning diverse kernels for aggregated two-sample and independence testing": preprint(
    "Zhou, Zhijian; Tian, Xunye; Peng, Liuhua; Lei, Chao; Schrab, Antonin; Sutherland, Danica J.; Liu, Feng",
    "2510.11140",
  ),
  "A permutation-free kernel two-sample test": neurips("Shekhar, Shubhanshu; Kim, Ilmun; Ramdas, Aaditya", "35"),
  "A fast and effective kernel two-sample test for large-scale data": preprint(
    "Song, Hoseung; Chen, Hao",
    "2110.03118",
  ),
  "Sequential nonparametric testing using the martingale law of the iterated logarithm": {
    type: "misc",
    authors: people("Ramdas, Aaditya; Balsubramani, Akshay"),
    fields: { howpublished: "Chapter 11 of the first author's PhD thesis, Carnegie Mellon University" },
  },
  "A two-sample test for high-dimensional data with applications to gene-set testing": article(
    "Chen, Song Xi; Qin, Ying-Li",
    ANNALS,
    "38(2)",
    "808--835",
    "10.1214/09-AOS716",
  ),
  "The generalization of Student's ratio": article(
    "Hotelling, Harold",
    "The Annals of Mathematical Statistics",
    "2(3)",
    "360--378",
    "10.1214/aoms/1177732979",
  ),
  "Effect of high dimension: by an example of a two sample problem": article(
    "Bai, Zhidong; Saranadasa, Hewa",
    "Statistica Sinica",
    "6(2)",
    "311--329",
  ),
  "A test for the mean vector with fewer observations than the dimension": article(
    "Srivastava, Muni S.; Du, Meng",
    JMVA,
    "99(3)",
    "386--402",
  ),
  "Kernel-based testing and their application to single-cell data": thesis(
    "Ozier-Lafontaine, Anthony",
    "École centrale de Nantes",
  ),
  "Kernel quantile embeddings and associated probability metrics": pmlr(
    "Naslidnyk, Masha; Chau, Siu Lun; Briol, François-Xavier; Muandet, Krikamol",
    `42nd ${ICML}`,
    "267",
  ),
  "A new graph-based two-sample test for multivariate and object data": article(
    "Chen, Hao; Friedman, Jerome H.",
    JASA,
    "112(517)",
    "397--409",
  ),
  "Multivariate generalizations of the Wald-Wolfowitz and Smirnov two-sample tests": article(
    "Friedman, Jerome H.; Rafsky, Lawrence C.",
    ANNALS,
    "7(4)",
    "697--717",
    "10.1214/aos/1176344722",
  ),
  "A weighted edge-count two-sample test for multivariate and object data": article(
    "Chen, Hao; Chen, Xu; Su, Yi",
    JASA,
    "113(523)",
    "1146--1155",
  ),
  "Asymptotic distribution-free change-point detection for multivariate and non-Euclidean data": article(
    "Chu, Lynna; Chen, Hao",
    ANNALS,
    "47(1)",
    "382--414",
    "10.1214/18-AOS1691",
  ),
  "A new ranking scheme for modern data and its application to two-sample hypothesis testing": pmlr(
    "Zhou, Doudou; Chen, Hao",
    "36th Conference on Learning Theory",
    "195",
    "3615--3668",
  ),
  "MATES: Multi-view aggregated two-sample test": preprint("Cai, Zexi; Fei, Wenbo; Zhou, Doudou", "2412.16684"),
  "Two-sample testing on ranked preference data and the role of modeling assumptions": preprint(
    "Rastogi, Charvi; Balakrishnan, Sivaraman; Shah, Nihar; Singh, Aarti",
    "2006.11909",
  ),
  "Global and local two-sample tests via regression": article(
    "Kim, Ilmun; Lee, Ann B.; Lei, Jing",
    "Electronic Journal of Statistics",
    "13",
    "5253--5305",
    "10.1214/19-EJS1648",
  ),
  "Computational and Statistical Advances in Testing and Learning": thesis(
    "Ramdas, Aaditya Kumar",
    "Carnegie Mellon University",
  ),
  "Two-Sample Test with Kernel Projected Wasserstein Distance": pmlr(
    "Wang, Jie; Gao, Rui; Xie, Yao",
    "25th International Conference on Artificial Intelligence and Statistics",
    "151",
    "8022--8055",
  ),
  "Revisiting classifier two-sample tests": preprint("Lopez-Paz, David; Oquab, Maxime", "1610.06545"),
  "E-valuating classifier two-sample tests": preprint(
    "Pandeva, Teodora; Bakker, Tim; Naesseth, Christian A.; Forré, Patrick",
    "2210.13027",
  ),
  "Adversarial attack and defense for non-parametric two-sample tests": pmlr(
    "Xu, Xilie; Zhang, Jingfeng; Liu, Feng; Sugiyama, Masashi; Kankanhalli, Mohan",
    `39th ${ICML}`,
    "162",
    "24743--24769",
  ),
  "A nonparametric two-sample test using a parametric integral probability metric":
    preprint("Park, Yuha; Kim, Yongdai"),
  "Measuring and testing dependence by correlation of distances": article(
    "Székely, Gábor J.; Rizzo, Maria L.; Bakirov, Nail K.",
    ANNALS,
    "35(6)",
    "2769--2794",
    "10.1214/009053607000000505",
  ),
  "The distance correlation t-test of independence in high dimension": article(
    "Székely, Gábor J.; Rizzo, Maria L.",
    JMVA,
    "117",
    "193--213",
  ),
  "Measuring statistical dependence with Hilbert-Schmidt norms": talk(
    "Gretton, Arthur; Bousquet, Olivier; Smola, Alexander; Schölkopf, Bernhard",
    "Algorithmic Learning Theory",
    { publisher: "Springer", pages: "63--77", doi: "10.1007/11564089_7" },
  ),
  "On tests of independence among multiple random vectors of arbitrary dimensions": thesis(
    "Roy, Angshuman",
    "Indian Statistical Institute",
  ),
  "Regression-based conditional independence test with adaptive kernels": article(
    "Ren, Yixin; Zhang, Juncai; Xia, Yewei; Wang, Ruxin; Xie, Feng; Guan, Jihong; Zhang, Hao; Zhou, Shuigeng",
    "Artificial Intelligence",
    undefined,
    "104391",
  ),
  "Multiscale tests for point processes and longitudinal networks": article(
    "Jiang, Youmeng; Xu, Min",
    "Statistica Sinica",
    undefined,
    undefined,
    "10.5705/ss.202024.0048",
  ),
  "Mesoscale two-sample testing for networks": preprint(
    "MacDonald, Peter W.; Levina, Elizaveta; Zhu, Ji",
    "2410.17046",
  ),
  "A kernel test of goodness of fit": pmlr(
    "Chwialkowski, Kacper; Strathmann, Heiko; Gretton, Arthur",
    `33rd ${ICML}`,
    "48",
    "2606--2615",
  ),
  "A linear-time kernel goodness-of-fit test": neurips(
    "Jitkrittum, Wittawat; Xu, Wenkai; Szabó, Zoltán; Fukumizu, Kenji; Gretton, Arthur",
    "30",
  ),
  "A one-sample test for normality with kernel methods": article(
    "Kellner, Jérémie; Celisse, Alain",
    "Bernoulli",
    "25(3)",
    "1816--1837",
  ),
  "Kernel-Based Tests for Likelihood-Free Hypothesis Testing": neurips(
    "Gerber, Patrik Róbert; Jiang, Tianze; Polyanskiy, Yury; Sun, Rui",
    "36",
  ),
  "Kernel tests of equivalence": preprint("Liu, Xing; Gandy, Axel"),
  "Kernel mean shrinkage estimators": article(
    "Muandet, Krikamol; Sriperumbudur, Bharath; Fukumizu, Kenji; Gretton, Arthur; Schölkopf, Bernhard",
    JMLR,
    "17(48)",
    "1--41",
  ),
  "On the combination of independent two-sample tests of Wilcoxon": article(
    "van Elteren, Ph.",
    "Bulletin of the International Statistical Institute",
    "37",
    "351--361",
  ),
  "The use of ranks to avoid the assumption of normality implicit in the analysis of variance": article(
    "Friedman, Milton",
    JASA,
    "32(200)",
    "675--701",
  ),
  "Use of ranks in one-criterion variance analysis": article(
    "Kruskal, William H.; Wallis, W. Allen",
    JASA,
    "47(260)",
    "583--621",
  ),
  "Individual comparisons by ranking methods": article(
    "Wilcoxon, Frank",
    "Biometrics Bulletin",
    "1(6)",
    "80--83",
    "10.2307/3001968",
  ),
  "On the estimation of the discrepancy between empirical curves of distribution for two independent samples": article(
    "Smirnov, Nikolai V.",
    "Bulletin Mathématique de l'Université de Moscou",
    "2(2)",
    "3--14",
  ),
  "Note on regression and inheritance in the case of two parents": article(
    "Pearson, Karl",
    "Proceedings of the Royal Society of London",
    "58",
    "240--242",
  ),
  "The proof and measurement of association between two things": article(
    "Spearman, Charles",
    "The American Journal of Psychology",
    "15(1)",
    "72--101",
    "10.2307/1412159",
  ),
  "A new measure of rank correlation": article("Kendall, Maurice G.", "Biometrika", "30(1/2)", "81--93"),
  "A new coefficient of correlation": article("Chatterjee, Sourav", JASA, "116(536)", "2009--2022"),
  "An analysis of variance test for normality (complete samples)": article(
    "Shapiro, Samuel S.; Wilk, Martin B.",
    "Biometrika",
    "52(3/4)",
    "591--611",
  ),
  "K-sample Anderson-Darling tests": article("Scholz, Fritz W.; Stephens, Michael A.", JASA, "82(399)", "918--924"),
  "The generalization of 'Student's' problem when several different population variances are involved": article(
    "Welch, Bernard L.",
    "Biometrika",
    "34(1/2)",
    "28--35",
  ),
  "The probable error of a mean": article("Student", "Biometrika", "6(1)", "1--25"),
  "Categorical data analysis, third edition": book("Agresti, Alan", "Wiley"),
  "On the comparison of several mean values: an alternative approach": article(
    "Welch, Bernard L.",
    "Biometrika",
    "38(3/4)",
    "330--336",
  ),
  "Statistical methods for research workers": book("Fisher, Ronald A.", "Oliver and Boyd"),
  "A new method for non-parametric multivariate analysis of variance": article(
    "Anderson, Marti J.",
    "Austral Ecology",
    "26(1)",
    "32--46",
  ),
  "Distance-based tests for homogeneity of multivariate dispersions": article(
    "Anderson, Marti J.",
    "Biometrics",
    "62(1)",
    "245--253",
  ),
  "A nonparametric approach for multiple change point analysis of multivariate data": article(
    "Matteson, David S.; James, Nicholas A.",
    "Journal of the American Statistical Association",
    "109(505)",
    "334--345",
    "10.1080/01621459.2013.849605",
  ),
  "The detection of disease clustering and a generalized regression approach": article(
    "Mantel, Nathan",
    "Cancer Research",
    "27(2)",
    "209--220",
  ),
};
